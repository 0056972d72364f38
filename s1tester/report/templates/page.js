// Filters, links that unfold their target, and copy buttons. The page reads without any of it.
"use strict";

const form = document.getElementById("filters");
const cases = Array.from(document.querySelectorAll("details.case"), (element) => ({
  element,
  group: element.parentElement,
  verdict: element.dataset.verdict,
  text: fold(`${element.firstElementChild.textContent} ${element.querySelector(".requirement").textContent} ${element.dataset.words}`),
}));

// Letter case, hyphens and underscores are forgiven, as in a case file.
function fold(text) {
  return text.toLowerCase().replace(/[-_]/g, "");
}

function filter() {
  const words = fold(form.elements.search.value).split(/\s+/);
  const procedure = form.elements.procedure.value;
  const verdicts = Array.from(form.querySelectorAll("input:checked"), (box) => box.value);
  const groups = new Set();
  let shown = 0;
  for (const { element, group, verdict, text } of cases) {
    const matches =
      (!verdicts.length || verdicts.includes(verdict)) &&
      (!procedure || procedure === group.id) &&
      words.every((word) => text.includes(word));
    element.classList.toggle("filtered", !matches);
    if (matches) {
      groups.add(group);
      shown += 1;
    }
  }
  for (const group of document.querySelectorAll(".group")) {
    group.classList.toggle("filtered", !groups.has(group));
  }
  document.getElementById("shown").textContent = `${shown} of ${cases.length} shown`;
}

function addCopyButtons(root) {
  for (const command of root.querySelectorAll("code.command")) {
    const row = document.createElement("div");
    const button = document.createElement("button");
    row.className = "copyable";
    button.textContent = "Copy";
    command.replaceWith(row);
    row.append(command, button);
  }
}

async function copy(button) {
  const command = button.previousElementSibling;
  getSelection().selectAllChildren(command); // ready for Ctrl-C where the clipboard is refused
  try {
    await navigator.clipboard.writeText(command.textContent);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

// A large report keeps most cases' evidence compressed: see packing.py.
const packs = document.querySelectorAll("template.pack");
const unpacked = [];

async function linesOf(pack) {
  const bytes = Uint8Array.from(atob(pack.content.textContent), (each) => each.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return (await new Response(stream).text()).split("\n");
}

async function unpack(details) {
  const place = details.querySelector(":scope > .body > .packed");
  if (!place) return;
  const { pack, line } = place.dataset;
  const lines = await (unpacked[pack] ??= linesOf(packs[pack]));
  if (!place.isConnected) return; // another call was quicker
  const [html, trees] = parseExactly(lines[line]);
  const payloads = (lines.payloads ??= parseExactly(lines.at(-1)));
  place.outerHTML = html; // escaped when the report was drawn
  details.querySelectorAll(".tree > template").forEach((slot, index) => {
    const [ies, criticalities] = trees[index];
    slot.replaceWith(...treeNodes(withPayloads(ies, payloads), 1, criticalities));
  });
}

// A link names a case, or a message as CASE:NUMBER. The keyboard goes on from there.
async function reveal(hash) {
  const id = hash.slice(1);
  const owner = document.getElementById(id.split(":")[0]);
  if (!owner) return;
  await unpack(owner);
  const target = document.getElementById(id) ?? owner;
  if (target.closest(".filtered")) {
    form.reset();
    filter();
  }
  for (let at = target.closest("details"); at; at = at.parentElement.closest("details")) {
    at.open = true;
  }
  target.scrollIntoView();
  target.querySelector(":scope > summary")?.focus({ preventScroll: true });
}

document.documentElement.classList.add("scripted");
form.hidden = !cases.length;
form.addEventListener("input", filter);
form.addEventListener("reset", () => setTimeout(filter));
form.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("toggle", (event) => unpack(event.target), true);
document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !form.hidden && !event.target.matches("input[type=search], select")) {
    event.preventDefault();
    form.elements.search.focus();
  }
});
document.addEventListener("click", ({ target }) => {
  if (target.matches(".copyable button")) copy(target);
  const hash = target.closest("a")?.getAttribute("href");
  if (hash && hash === location.hash) reveal(hash); // no hashchange will come
});
addEventListener("hashchange", () => reveal(location.hash));

// Paper cannot be unfolded: it gets one case's evidence for each failure.
document.querySelectorAll(".printed").forEach(unpack); // printing does not wait
let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = Array.from(document.querySelectorAll(".printed, .defect")).filter((each) => !each.open);
  openedForPrint.forEach((details) => (details.open = true));
});
addEventListener("afterprint", () => openedForPrint.forEach((details) => (details.open = false)));

addCopyButtons(document);
filter();
reveal(location.hash);
