// Builds and updates elements. A string only ever becomes a text node or an attribute's value.

const HANDLERS = ['onchange', 'oninput', 'onsubmit', 'onpointermove', 'onpointerleave'];
const isAbsent = value => value === null || value === undefined || value === false;

function build(create, selector, parts) {
  const [tag, ...classes] = selector.split('.');
  const element = create(tag);
  const hasAttributes = parts[0]?.constructor === Object;
  for (const [name, value] of Object.entries(hasAttributes ? parts[0] : {})) {
    if (HANDLERS.includes(name)) element[name] = value;
    else if (!isAbsent(value)) element.setAttribute(name, value === true ? '' : value);
  }
  element.classList.add(...classes.filter(Boolean));
  element.append(...parts.slice(hasAttributes ? 1 : 0).flat(Infinity).filter(part => !isAbsent(part)));
  return element;
}

/** Like html('a.button', {href}, 'text', child). The attributes may be left out. */
export const html = (selector, ...parts) => build(tag => document.createElement(tag), selector, parts);

export const svg = (selector, ...parts) =>
  build(tag => document.createElementNS('http://www.w3.org/2000/svg', tag), selector, parts);

/** Gives `parent` this content, changing only what differs, so that focus, selection and typing survive. */
export function patch(parent, ...content) {
  patchChildren(parent, html('div', content));
}

function patchChildren(shown, wanted) {
  const before = [...shown.childNodes];
  const after = [...wanted.childNodes];
  after.forEach((node, i) => (before[i] ? patchNode(before[i], node) : shown.append(node)));
  before.slice(after.length).forEach(node => node.remove());
}

function patchNode(shown, wanted) {
  if (shown.nodeName !== wanted.nodeName || shown.namespaceURI !== wanted.namespaceURI) {
    shown.replaceWith(wanted);
  } else if (shown.nodeType === Node.TEXT_NODE) {
    if (shown.data !== wanted.data) shown.data = wanted.data;
  } else {
    for (const name of shown.getAttributeNames()) {
      if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
    }
    for (const {name, value} of wanted.attributes) {
      if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
    }
    HANDLERS.forEach(name => (shown[name] = wanted[name]));
    patchChildren(shown, wanted);
  }
}
