#!/bin/sh
# fuzz_seeds.sh reader|expression|solution FOLDER STRESS: fills a fuzzing corpus from the bundled instances.
set -e
mkdir -p "$2"
for file in instances/*.xml; do
  seed="$2/$(basename "$file" .xml)"
  case $1 in
    reader) cp "$file" "$seed"; gzip -c "$file" > "$seed.gz"; iconv -t UTF-16 "$file" > "$seed.utf16" ;;
    expression) sed -n 's/.*<intension[^>]*>\(.*\)<\/intension>.*/\1/p' "$file" | head -n 1 |
      sed 's/%\([0-3]\)/q[\1]/g' > "$seed" ;;
    solution) ./mini --time-limit=1 "$file" > "$seed" ;;
  esac
done
# Generated instances bring in the other core constraints.
if [ "$1" = reader ]; then "$3" write 0 200 "$2"; fi
