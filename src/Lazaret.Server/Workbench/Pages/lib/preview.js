// Keeps a draft's preview in step with it. The server cancels whichever preview a new one supersedes.
import { ask, report } from "./api.js";
import { redraw } from "./dom.js";
/** @import { Draft, Issue, Preview, Question } from "./types.js" */

const pauseInTyping = 120;

export class PreviewFeed {
  #question;
  #draft;
  #timer = 0;
  #requests = 0;
  #underWay = 0;
  #wanted = 0;
  #answered = -1;

  /** The last one that had no error. @type {Preview | null} */
  good = null;
  /** @type {Issue[]} */
  issues = [];

  /** @param {Question} question @param {() => Draft} draft */
  constructor(question, draft) {
    this.#question = question;
    this.#draft = draft;
  }

  get isCurrent() {
    return this.#answered === this.#wanted;
  }

  get hasError() {
    return this.issues.some(issue => issue.is_error);
  }

  /**
   * Asks after a short pause in the changes. During a drag, which has no pauses, it also asks whenever the server is free.
   * @param {boolean} isUrgent
   */
  request(isUrgent) {
    this.#wanted++;
    clearTimeout(this.#timer);
    if (isUrgent && this.#underWay === 0) {
      this.#send().catch(report);
    } else {
      this.#timer = setTimeout(() => this.#send().catch(report), pauseInTyping);
    }
    redraw();
  }

  async #send() {
    const request = ++this.#requests;
    const wanted = this.#wanted;
    this.#underWay++;
    /** @type {{ preview: Preview | null }} */
    const { preview } = await ask("POST", `previews/${this.#question}`, this.#draft()).finally(() => this.#underWay--);
    if (preview && request === this.#requests) {
      this.#answered = wanted;
      this.issues = preview.issues;
      this.good = preview.tables ? preview : this.good;
      redraw();
    }
  }
}
