const byId = id => document.getElementById(id);

// The user's text only ever enters the page as textContent.
function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function download(name, text) {
  const link = Object.assign(document.createElement("a"), {download: name, href: URL.createObjectURL(new Blob([text]))});
  link.click();
}

// It takes the place of the results. Returns its body.
function openPanel(title) {
  byId("output").hidden = true;
  byId("panel").hidden = false;
  byId("panel").replaceChildren();
  add(byId("panel"), "h2", {}, title).scrollIntoView({block: "nearest"});
  return add(byId("panel"), "div");
}
