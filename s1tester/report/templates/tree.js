// The IEs of a packed message, drawn as tree.py draws the others. Text only ever becomes text nodes.
"use strict";

const OPEN_LEVELS = 3;
const DEEPEST = 40;
const LONGEST_VALUE = 8192;
const UNPRINTABLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]/gu;

// A number keeps the digits that it was written with, which 64 bits would not in a double.
function parseExactly(json) {
  return JSON.parse(json, (key, value, context) =>
    typeof value === "number" && context ? context.source : value,
  );
}

// The value, with the decoded NAS and RRC in the places that refer to them.
function withPayloads(value, payloads) {
  if (!value || typeof value !== "object") return value;
  if (Object.hasOwn(value, "@")) return withPayloads(payloads[value["@"]] ?? null, payloads);
  if (Array.isArray(value)) return value.map((item) => withPayloads(item, payloads));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, withPayloads(part, payloads)]));
}

function printable(text) {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    if (character === "\r") return "\\r";
    return code < 256 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

function element(tag, ...content) {
  const made = document.createElement(tag);
  for (const part of content) made.append(typeof part === "string" ? printable(part) : part);
  return made;
}

function written(value) {
  if (value === null) return "NULL";
  if (typeof value === "object") return Object.keys(value).length ? "(nested too deeply to show)" : "(empty)";
  const text = String(value);
  if (text.length <= LONGEST_VALUE) return text;
  return `${text.slice(0, LONGEST_VALUE)}… (${text.length} characters in all)`;
}

function treeNodes(values, level = 1, criticalities = {}) {
  return Object.entries(values).map(([key, value]) => {
    const name = Array.isArray(values) ? `Item ${key}` : key;
    const tail = Object.hasOwn(criticalities, key) ? [" ", element("small", criticalities[key])] : [];
    const children = value && typeof value === "object" && level <= DEEPEST ? treeNodes(value, level + 1) : [];
    if (!children.length) return element("p", `${name} `, element("b", written(value)), ...tail);
    const size = Array.isArray(value) ? [" ", element("i", `${value.length} item${value.length === 1 ? "" : "s"}`)] : [];
    const details = element("details", element("summary", name, ...size, ...tail), ...children);
    details.open = level <= OPEN_LEVELS;
    return details;
  });
}
