"""Files as people save them, broken files, and files past a limit."""

import gzip
import lzma
import re
import resource
import socket
import zlib

import pytest
from conftest import instance, lines, run

CLEAN = instance(
    '\n<array id="x" size="[3]" note="café"> 0..3 </array>\n',
    "\n<allDifferent> x[0] x[1] x[2] </allDifferent>\n<intension> lt(add(x[0],1),x[2]) </intension>\n"
    "<extension> <list> x[0] x[1] </list> <supports> (0,1)(0,3)(1,2) </supports> </extension>\n",
)
VARIABLE = '<var id="x"> 0..3 </var>'

SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 little-endian": ("\ufeff" + CLEAN).encode("utf-16-le"),
    "UTF-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "Latin-1": ('<?xml version="1.0" encoding="ISO-8859-1"?>' + CLEAN).encode("latin-1"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(" ", "\t"),
    "no-break spaces": CLEAN.replace(" ", "\u00a0"),
    "blank lines first": '\n\n<?xml version="1.0"?>\n' + CLEAN,
    "doctype": '<!DOCTYPE instance [ <!ENTITY e SYSTEM "absent.txt"> ]>\n' + CLEAN,
    "single quotes": CLEAN.replace('"', "'"),
    "comment in a list": CLEAN.replace("x[1] x[2]", "x[1]<!-- a --> <!-- b -->x[2]"),
    "CDATA in a list": CLEAN.replace("x[1] x[2]", "<![CDATA[x[1]]]> x[2]"),
    "blanks": CLEAN.replace(",", " , ").replace("(", " ( "),
    "processing instruction": CLEAN.replace("<intension>", "<?editor fold?><intension>"),
    "doctype with a comment": "<!DOCTYPE instance [ <!-- x[0] --> <!ELEMENT instance ANY> ]>" + CLEAN,
    "doctype with a bracket": '<!DOCTYPE instance [ <!ENTITY e "]>"> ]>' + CLEAN,
    "padded gzip": gzip.compress(CLEAN.encode()) + bytes(512),
    "padded xz": lzma.compress(CLEAN.encode()) + bytes(511),
    "lzma with other properties": lzma.compress(
        CLEAN.encode(), lzma.FORMAT_ALONE, filters=[{"id": lzma.FILTER_LZMA1, "pb": 0}]
    ),
    "gzip": gzip.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "lzma": lzma.compress(CLEAN.encode(), lzma.FORMAT_ALONE),
}

BROKEN = {
    "nothing": ("", 1, "empty"),
    "cut XML": (CLEAN[: CLEAN.index("<supports>")], 8, "truncated"),
    "cut gzip": (SAVED["gzip"][:-20], 1, "truncated"),
    "cut xz": (SAVED["xz"][:-20], 1, "truncated"),
    "binary": (bytes(range(1, 256)), 1, "binary"),
    "text after the root": (CLEAN + "</constraints> anything", 11, "follows </instance>"),
    "a second root": (CLEAN + CLEAN, 11, "follows </instance>"),
    "a spare argument": (
        instance(VARIABLE, "<group><intension>lt(%0,%1)</intension><args>x 1 2</args></group>"),
        3,
        "has 3 items, but its template takes 2",
    ),
    "closing tag alone": ("</sum>", 1, "one root element"),
    "prose": ("queens: 8", 1, "'queens:'"),
    "declared twice": (instance(VARIABLE * 2, ""), 2, "'x' is declared twice"),
    "typographic quotes": (CLEAN.replace('"x"', "“x”"), 3, "typographic quote"),
    "typographic minus": (CLEAN.replace("0..3", "–1..3"), 3, "typographic minus"),
    "letter case": (CLEAN.replace("</allDifferent", "</alldifferent"), 6, "letter case"),
    "entity": ('<!DOCTYPE i [<!ENTITY e "0">]>' + instance('<var id="x">&e;</var>', ""), 2, "&e;"),
    "cells": (instance('<array id="x" size="[100000][100000][100000]">0</array>', ""), 2, "limit of 10000000"),
    "depth": (instance(VARIABLE, f"<intension>{'neg(' * 200_000}x{')' * 200_000}</intension>"), 3, "limit of 1000"),
    "blocks": (instance(VARIABLE, "<block>" * 5000 + "</block>" * 5000), 3, "limit of"),
    "domain": (instance('<var id="x"> 0..9999999999 </var>', ""), 2, "limit of 2147483647"),
}


@pytest.mark.parametrize("how", SAVED)
def test_every_way_of_saving_gives_the_same_count(write, how):
    result = run("--count", write(SAVED[how], "é et ü.xml"))
    assert "FOUND SOLUTIONS 4" in lines(result.stdout, "d"), result.stderr


@pytest.mark.parametrize("how", BROKEN)
def test_a_broken_file_gets_its_line_and_cause(write, how):
    content, line, cause = BROKEN[how]
    path = write(content)
    result = run(path)
    assert (result.returncode, result.stdout) == (2, "")
    assert re.fullmatch(rf"{re.escape(str(path))}:{line}: .*{re.escape(cause)}.*\n", result.stderr)


def test_an_archive_that_unpacks_without_end_is_refused(write):
    result = run(write(gzip.compress(b" " * 10**7) * 200))
    assert result.returncode == 2 and "limit of 500" in result.stderr


def test_an_unsupported_constraint_exits_3(write):
    result = run(write(instance(VARIABLE, "<stretch/>")))
    assert (result.returncode, result.stdout) == (3, "s UNSUPPORTED\n")
    assert ":3: unsupported: <stretch>" in result.stderr


def xz_with_dictionary(size_code):
    """Only the block's header changes, so no such dictionary is needed to make the file."""
    data = bytearray(SAVED["xz"])
    assert data[14:16] == b"\x21\x01"  # the LZMA2 filter, whose one property follows
    data[16] = size_code
    data[20:24] = zlib.crc32(data[12:20]).to_bytes(4, "little")
    return bytes(data)


def test_an_archive_with_a_huge_dictionary_is_solved_or_names_memory(write):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (60 << 20, 60 << 20))

    path = write(xz_with_dictionary(37))  # 1536 MiB
    assert "s SATISFIABLE" in run(path).stdout
    assert "out of memory" in run(path, preexec_fn=cap).stdout


def test_standard_input_may_be_a_socket():
    ours, theirs = socket.socketpair()
    with ours, theirs:
        ours.sendall(CLEAN.encode())
        ours.shutdown(socket.SHUT_WR)
        assert "s SATISFIABLE" in run("-", stdin=theirs).stdout


def test_standard_input_is_read_from_where_it_stands(write):
    with write("title\n" + CLEAN).open("rb", buffering=0) as file:
        file.readline()
        assert "s SATISFIABLE" in run("-", stdin=file).stdout


def test_gzip_is_held_to_its_checksum(write):
    stored = gzip.compress(CLEAN.encode(), compresslevel=0)
    result = run(write(stored.replace(b"CSP", b"COP")))
    assert result.returncode == 2 and "corrupt" in result.stderr
