// What both pages share: signing in, asking the service, and putting text on the page.

const REFRESH_MILLISECONDS = 30_000;

/** The service's refusal, with its problem details. */
export class Refusal extends Error {
  /** @param {number} status @param {string} code @param {string} detail */
  constructor(status, code, detail) {
    super(detail);
    this.status = status;
    this.code = code;
  }
}

/** @param {string} id */
export const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} tag @param {string} className @param {...(Node | string)} children */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** A chance in no more digits than an estimate deserves. @param {number} chance */
export const percent = chance => chance < 0.001 ? "under 0.1%" : `${(100 * chance).toFixed(chance < 0.0995 ? 1 : 0)}%`;

/** A moment on this device's clock, written as the records write theirs. @param {Date} moment */
export const localTime = moment =>
  new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace("T", " ");

/** @param {unknown} error */
const reasonOf = error => error instanceof Refusal ? error.message : "The service cannot be reached.";

/** Lets "not scored yet" through as null. @param {unknown} error */
export function unlessUnscored(error) {
  if (error instanceof Refusal && error.code === "not-scored") {
    return null;
  }
  throw error;
}

/**
 * Sends a form by script, and shows what came of it in its output.
 * @param {string} id
 * @param {(fields: FormData, form: HTMLFormElement) => Promise<string>} send
 */
export function onSubmit(id, send) {
  const form = /** @type {HTMLFormElement} */ (byId(id));
  const button = /** @type {HTMLButtonElement} */ (form.querySelector("button"));
  const output = /** @type {HTMLOutputElement} */ (form.querySelector("output"));
  form.addEventListener("submit", async event => {
    event.preventDefault();
    button.disabled = true;
    output.className = "";
    output.textContent = "Working…";
    try {
      output.textContent = await send(new FormData(form), form);
    } catch (error) {
      output.className = "failed";
      output.textContent = reasonOf(error).replace(/^Row 1: /, "");
    }
    button.disabled = false;
  });
}

/** A page's token, and its view of the service, which it keeps fresh. */
export class Session {
  #storage;
  #key;
  #show;

  /** @param {Storage} storage @param {string} key @param {() => Promise<void>} show Asks for the data, and shows them. */
  constructor(storage, key, show) {
    this.#storage = storage;
    this.#key = key;
    this.#show = show;
  }

  start() {
    const form = /** @type {HTMLFormElement} */ (byId("sign-in"));
    form.addEventListener("submit", event => {
      event.preventDefault();
      this.#storage.setItem(this.#key, `${new FormData(form).get("token")}`.trim());
      form.reset();
      this.refresh();
    });

    // Loading again leaves nothing of the data in the page.
    byId("sign-out").addEventListener("click", () => {
      this.#storage.removeItem(this.#key);
      location.reload();
    });
    addEventListener("hashchange", () => this.refresh());
    setInterval(() => document.hidden || this.refresh(), REFRESH_MILLISECONDS);
    document.addEventListener("visibilitychange", () => document.hidden || this.refresh());
    this.refresh();
  }

  /** @param {string} path @param {object} [body] What to post. @returns {Promise<any>} */
  async ask(path, body) {
    const token = (this.#storage.getItem(this.#key) ?? "").replace(/[^ -~]/g, "?");
    const answer = await fetch(path, {
      method: body ? "POST" : "GET",
      headers: { "Authorization": `Bearer ${token}`, "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
    const content = await answer.json();
    if (!answer.ok) {
      throw new Refusal(answer.status, content.code, content.detail);
    }
    return content;
  }

  async refresh() {
    this.#takeLinkedToken();
    let trouble = "";
    try {
      if (this.#storage.getItem(this.#key)) {
        await this.#show();
      }
    } catch (error) {
      const isRefused = error instanceof Refusal && [401, 403].includes(error.status);
      if (isRefused) {
        this.#storage.removeItem(this.#key);
      }
      trouble = isRefused ? "This token does not open this page." : `${reasonOf(error)} What you see may be out of date.`;
    }

    const isSignedIn = Boolean(this.#storage.getItem(this.#key));
    byId("trouble").textContent = trouble;
    byId("trouble").hidden = !trouble;
    byId("sign-in").hidden = isSignedIn;
    document.querySelectorAll("[data-signed-in], #sign-out").forEach(part => part.toggleAttribute("hidden", !isSignedIn));
    dispatchEvent(new Event("resize"));
  }

  // A fragment is never sent to a server. Taking it out of the address keeps it off the screen and out of bookmarks.
  #takeLinkedToken() {
    const token = new URLSearchParams(location.hash.slice(1)).get("token");
    if (token) {
      this.#storage.setItem(this.#key, token);
      history.replaceState(null, "", location.pathname);
    }
  }
}
