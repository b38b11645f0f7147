// Screens describe their elements anew after every change, and this brings the page into line. Elements that stay are
// kept, and with them focus, scrolling and drags. Text only ever becomes text nodes and attribute values.

/**
 * @typedef {{ tag: string, props: Props, children: (View | string)[] }} View
 * @typedef {View | string | number | boolean | null | undefined} Leaf
 * @typedef {Leaf | Child[]} Child
 */

/**
 * Attributes and `on…` handlers. `key` tells siblings apart, and `after` is called with the element once it is up to date.
 * @typedef {{ key?: string, after?: (element: HTMLElement) => void } & Record<string, any>} Props
 */

/** @type {WeakMap<Node, View>} */
const shown = new WeakMap();
const svgTags = ["svg", "path"];
const special = ["key", "after", "value", "checked"];

/** @type {() => void} */
let draw = () => {};
/** @type {(() => void)[]} */
let waiting = [];
let isDue = false;

/** @type {(tag: string, props?: Props | null, ...children: Child[]) => View} */
export const h = (tag, props, ...children) => ({ tag, props: props ?? {}, children: flat(children) });

/** Shows a view in an element, now and after every `redraw`. @param {Element} root @param {() => Child} view */
export function mount(root, view) {
  draw = () => patchChildren(root, flat([view()]));
  root.addEventListener("focusout", () => setTimeout(redraw));
  redraw();
}

/** @param {() => void} [then] Is called once the page is up to date. */
export function redraw(then) {
  waiting.push(...then ? [then] : []);
  if (!isDue) {
    isDue = true;
    queueMicrotask(() => {
      const callbacks = waiting;
      isDue = false;
      waiting = [];
      draw();
      callbacks.forEach(callback => callback());
    });
  }
}

/** Redraws, and then takes the user to an element. @param {string} id */
export function focusOn(id) {
  redraw(() => {
    const element = document.getElementById(id);
    element?.scrollIntoView({ block: "nearest" });
    element?.focus({ preventScroll: true });
  });
}

/** A handler that takes what a control now holds. @param {(text: string) => void} use */
export const withValue = use => (/** @type {Event} */ event) => use(/** @type {HTMLInputElement} */ (event.target).value);

// What is absent keeps its place as empty text, so that its siblings are still matched with themselves.
/** @param {Child[]} children @returns {(View | string)[]} */
function flat(children) {
  return children.flatMap(child => Array.isArray(child) ? flat(child)
    : typeof child === "object" ? child ?? ""
    : typeof child === "boolean" ? "" : `${child ?? ""}`);
}

/** @param {Element} parent @param {(View | string)[]} views */
function patchChildren(parent, views) {
  const old = [...parent.childNodes];
  const keyed = new Map(old.map(node => [shown.get(node)?.props.key, node]));
  const unkeyed = old.filter(node => shown.get(node)?.props.key === undefined).values();
  const nodes = views.map(view => {
    const { tag, props } = typeof view === "string" ? { tag: undefined, props: {} } : view;
    const match = props.key === undefined ? unkeyed.next().value : keyed.get(props.key);
    keyed.delete(props.key);
    return match && shown.get(match)?.tag === tag ? match : create(tag);
  });
  const kept = new Set(nodes);
  old.filter(node => !kept.has(node)).forEach(node => node.remove());
  let next = parent.firstChild;
  nodes.forEach((node, i) => {
    if (node === next) {
      next = node.nextSibling;
    } else {
      parent.insertBefore(node, next);
    }
    patch(node, views[i]);
  });
}

/** @param {string | undefined} tag @returns {ChildNode} */
function create(tag) {
  return tag === undefined ? document.createTextNode("")
    : svgTags.includes(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
}

/** @param {Node} node @param {View | string} view */
function patch(node, view) {
  if (typeof view === "string") {
    if (node.nodeValue !== view) {
      node.nodeValue = view;
    }
    return;
  }
  const element = /** @type {HTMLInputElement} */ (node);
  const before = shown.get(node) ?? { props: /** @type {Props} */ ({}), children: [] };
  for (const name of Object.keys({ ...before.props, ...view.props })) {
    if (!special.includes(name) && view.props[name] !== before.props[name]) {
      setProp(element, name, view.props[name]);
    }
  }
  shown.set(node, view);
  // An element that is given no children may have a chart's.
  if (view.children.length + before.children.length > 0) {
    patchChildren(element, view.children);
  }
  setState(element, view.props);
  view.props.after?.(element);
}

/** @param {HTMLElement} element @param {string} name @param {unknown} value */
function setProp(element, name, value) {
  if (name.startsWith("on")) {
    Reflect.set(element, name, value ?? null);
  } else if (value === undefined || value === null || (value === false && !name.startsWith("aria-"))) {
    element.removeAttribute(name);
  } else {
    element.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : `${value}`);
  }
}

/** @param {HTMLInputElement} element @param {Props} props */
function setState(element, props) {
  // "0." and "20,0" are on their way to being numbers, and must not be tidied under the typist's fingers.
  const isBeingTyped = element.tagName === "INPUT" && element === document.activeElement;
  if (props.value !== undefined && !isBeingTyped) {
    const isWrong =
      element.tagName === "OPTION" ? element.getAttribute("value") !== props.value : `${element.value}` !== `${props.value}`;
    if (isWrong) {
      element.value = props.value;
    }
  }
  if (props.checked !== undefined) {
    element.checked = props.checked;
  }
}
