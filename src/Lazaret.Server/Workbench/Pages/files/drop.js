// A place to drop a file, or to choose one.
import { button, fileButton } from "../form/controls.js";
import { report, upload } from "../lib/api.js";
import { h, redraw } from "../lib/dom.js";
import { options } from "../lib/options.js";
/** @import { Session } from "../lib/session.js" */

/** The parts whose files are on their way. @type {Set<string>} */
const arriving = new Set();

/** @param {string} path */
const isExample = path => path.includes("/example-");

/** @param {Session} session @param {string} part @param {string[]} [forget] The options that held for the file before. */
export function dropZone(session, part, forget = []) {
  const { label, help } = options[part];
  const name = session.draft.files[part]?.split("/").at(-1);

  /** @param {string | undefined} path */
  const choose = path => {
    // The example's population or people must not pass for those of the user's own file.
    const { draft } = session;
    const endsExample = path !== undefined && isExample(draft.files[part] ?? "");
    const forgotten = endsExample ? [...forget, "disease", "outcome", "population", "season"] : forget;
    const others = Object.entries(draft.files).filter(file => file[0] !== part && !(endsExample && isExample(file[1])));
    session.preview.good = null;
    session.update({
      name: endsExample ? session.question : draft.name,
      files: Object.fromEntries(path ? [...others, [part, path]] : others),
      options: Object.fromEntries(Object.entries(draft.options).filter(([option]) => !forgotten.includes(option))),
      menus: {},
    });
  };

  /** @param {File} file */
  const take = file => {
    arriving.add(part);
    redraw();
    upload(file).then(choose, report).finally(() => {
      arriving.delete(part);
      redraw();
    });
  };

  /** @param {DragEvent} event */
  const onDrag = event => {
    event.preventDefault();
    /** @type {HTMLElement} */ (event.currentTarget).toggleAttribute("data-over", event.type === "dragover");
    const file = event.type === "drop" ? event.dataTransfer?.files[0] : undefined;
    if (file) {
      take(file);
    }
  };

  return h("div",
    { id: `drop-${part}`, class: name ? "drop filled" : "drop", ondragover: onDrag, ondragleave: onDrag, ondrop: onDrag },
    h("div", null,
      h("h3", null, label),
      h("p", { class: "file", role: "status" }, arriving.has(part) ? "Reading…" : name ?? "Drop a file here"),
      h("p", { class: "help" }, help)),
    h("div", { class: "row" },
      fileButton(name ? "Replace…" : "Choose a file…", take, { "aria-label": `${label}: choose a file` }),
      name && button("Remove", () => choose(undefined), { class: "link", "aria-label": `Remove ${label}` })));
}
