
// Saves the tree, as it is folded and zoomed, as a picture that needs no style sheet.

const PAINT = ["fill", "stroke", "stroke-width", "stroke-dasharray", "vector-effect", "font-family", "font-size",
  "font-weight", "text-anchor"];
const BORDER = 12;  // pixels
const PNG = {scale: 3, longestSide: 8000};

function picture() {
  const box = byId("canvas").getBBox();
  const [width, height] = [box.width + 2 * BORDER, box.height + 2 * BORDER];
  const svg = document.createElementNS(byId("tree").namespaceURI, "svg");
  for (const [name, value] of Object.entries({width, height})) svg.setAttribute(name, value);
  add(svg, "rect", {width, height, fill: "#fff"});
  const copy = svg.appendChild(byId("canvas").cloneNode(true));
  copy.setAttribute("transform", `translate(${BORDER - box.x},${BORDER - box.y})`);
  const originals = byId("canvas").querySelectorAll("*");
  copy.querySelectorAll("*").forEach((element, i) => {
    const style = getComputedStyle(originals[i]);
    for (const property of PAINT) element.setAttribute(property, style.getPropertyValue(property));
    // Programs for slides would paint the white halo of a label over it. The selection is no part of the tree.
    if (element.tagName !== "line") element.setAttribute("stroke", "none");
  });
  return {text: new XMLSerializer().serializeToString(svg), width, height};
}

function download(blob, ending) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = `${data.file.split("/").at(-1).split(".")[0] || "search"}-tree.${ending}`;
  link.click();
}

function saveSvg() {
  download(new Blob([picture().text], {type: "image/svg+xml"}), "svg");
}

async function savePng() {
  const {text, width, height} = picture();
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const scale = Math.min(PNG.scale, PNG.longestSide / Math.max(width, height));
  const canvas = Object.assign(document.createElement("canvas"), {width: width * scale, height: height * scale});
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob(blob => download(blob, "png"));
}
