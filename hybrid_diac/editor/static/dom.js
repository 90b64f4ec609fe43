// Finds and makes elements. Strings only ever become text nodes, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const arabic = (text) => element("bdi", { lang: "ar" }, text);

export function showView(name) {
  document.body.dataset.view = name;
}
