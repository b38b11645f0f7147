// One question's draft while it is being edited. Every change is saved at once, one request at a time.
import { ask, report, status } from "./api.js";
import { redraw } from "./dom.js";
import { PreviewFeed } from "./preview.js";
import { changed, isSame } from "./values.js";
/** @import { Draft, DraftView, Edit, Issue, Path, Question, Table, Value } from "./types.js" */

const tab = crypto.randomUUID();
const mostUndos = 100;
const pauseThatEndsAStep = 1000;

/** @type {Map<Question, Session>} */
const sessions = new Map();

/** A question's session, which lasts as long as the page. @param {Question} question */
export async function sessionOf(question) {
  const session = sessions.get(question) ?? new Session(question, await ask("GET", `drafts/${question}`));
  sessions.set(question, session);
  return session;
}

addEventListener("pagehide", () => sessions.forEach(session => session.saveOnLeaving()));

export class Session {
  /** The form's edits that are not yet in the TOML, and those of them that are on their way. @type {Edit[]} */
  #edits = [];
  /** @type {Edit[]} */
  #sent = [];
  /** @type {Draft[]} */
  #undos = [];
  /** @type {Promise<void> | null} */
  #saving = null;
  #lastStep = { subject: "", time: 0 };
  #changes = 0;
  #savedChanges = 0;
  #retypings = 0;
  #isDragging = false;

  /** Why the last run was refused, until the next change. @type {Issue[]} */
  refusals = [];
  /** The folds that are open, and the fields that stay in view, by id. @type {Set<string>} */
  opened = new Set();

  /** @param {Question} question @param {DraftView} view */
  constructor(question, view) {
    this.question = question;
    this.draft = view.draft;
    /** What the TOML said when it was last valid. @type {Table} */
    this.values = view.values ?? {};
    this.isToml = view.values !== null;
    this.preview = new PreviewFeed(question, () => this.draft);
  }

  get issues() {
    const fresh = this.preview.issues.filter(issue => !this.refusals.some(other => other.text === issue.text));
    return [...this.refusals, ...fresh];
  }

  get isSaved() {
    return this.#savedChanges === this.#changes;
  }

  get canUndo() {
    return this.#undos.length > 0;
  }

  /**
   * Changes one value of the scenario, or removes it.
   * @param {Path} path @param {Value | undefined} value @param {boolean} [isDragging] Whether more will follow at once.
   */
  edit(path, value, isDragging = false) {
    this.#remember(isDragging ? "drag" : value === undefined ? "" : JSON.stringify(path));
    const last = this.#edits.at(-1);
    if (value !== undefined && last?.value !== undefined && isSame(last.path, path)) {
      this.#edits.pop();
    }
    this.#edits.push({ path, value });
    this.values = /** @type {Table} */ (changed(this.values, path, value));
    this.#changed(isDragging);
  }

  /** @param {Partial<Draft>} parts @param {string} [subject] Changes to one subject in quick succession are undone together. */
  update(parts, subject = "") {
    this.#remember(subject);
    this.#take(parts);
  }

  undo() {
    this.#lastStep.subject = "";
    this.#take(this.#undos.pop() ?? {});
  }

  /** Resolves when the server has every change so far, or has refused it. */
  async save() {
    this.#saving ??= this.#saveAll().catch(report).finally(() => {
      this.#saving = null;
      redraw();
    });
    return this.#saving;
  }

  saveOnLeaving() {
    if (!this.isSaved) {
      this.#put([...this.#sent, ...this.#edits], { keepalive: true }).catch(report);
    }
  }

  /** Takes over what another tab has saved. */
  async refresh() {
    const changes = this.#changes;
    /** @type {DraftView | null} */
    const view = this.isSaved ? await ask("GET", `drafts/${this.question}`) : null;
    const isOther = view !== null && changes === this.#changes && JSON.stringify(view.draft) !== JSON.stringify(this.draft);
    if (isOther) {
      this.draft = view.draft;
      this.#show(view);
    }
    if (isOther || !this.preview.isCurrent) {
      this.preview.request(true);
    }
  }

  /** @param {Partial<Draft>} parts */
  #take(parts) {
    if (parts.toml !== undefined) {
      this.#edits = [];
      this.#sent = [];
      this.#retypings++;
    }
    this.draft = { ...this.draft, ...parts };
    this.#changed(false);
  }

  /** @param {string} subject */
  #remember(subject) {
    const time = performance.now();
    if (subject === "" || subject !== this.#lastStep.subject || time - this.#lastStep.time > pauseThatEndsAStep) {
      this.#undos = [...this.#undos.filter(draft => draft !== this.draft), this.draft].slice(-mostUndos);
    }
    this.#lastStep = { subject, time };
  }

  /** @param {boolean} isDragging */
  #changed(isDragging) {
    this.#changes++;
    this.#isDragging = isDragging;
    this.refusals = [];
    status.problem = "";
    status.remark = "";
    queueMicrotask(() => this.save());
    redraw();
  }

  async #saveAll() {
    while (!this.isSaved) {
      const changes = this.#changes;
      const retypings = this.#retypings;
      this.#sent.push(...this.#edits.splice(0));
      const view = await this.#put(this.#sent);
      this.#savedChanges = changes;
      if (retypings === this.#retypings) {
        this.#sent = [];
        this.draft = { ...this.draft, toml: view.draft.toml };
        this.#show(view);
      }
      this.preview.request(this.#isDragging);
    }
  }

  /** @param {Edit[]} edits @param {RequestInit} [more] @returns {Promise<DraftView>} */
  #put(edits, more) {
    return ask("PUT", `drafts/${this.question}`, { draft: this.draft, edits, tab, number: this.#changes }, more);
  }

  /** @param {DraftView} view */
  #show(view) {
    this.isToml = view.values !== null;
    this.values = this.#edits.reduce((values, edit) => /** @type {Table} */ (changed(values, edit.path, edit.value)),
      view.values ?? this.values);
    status.problem = view.refusal ?? status.problem;
    redraw();
  }
}
