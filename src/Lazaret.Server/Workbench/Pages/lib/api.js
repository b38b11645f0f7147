// Requests to the server. This file's own address begins with the key, and so do all that are made from it.
import { redraw } from "./dom.js";

/** @param {string} path */
export const address = path => new URL(`../../${path}`, import.meta.url).pathname + (path.match(/\?.*/)?.[0] ?? "");

/** What every screen shows above itself. */
export const status = { isCutOff: false, problem: "", remark: "" };

const remarkMilliseconds = 10_000;
let remarkTimer = 0;

/** Tells the user something for a while. @param {string} text */
export function remark(text) {
  status.remark = text;
  clearTimeout(remarkTimer);
  remarkTimer = text ? setTimeout(() => remark(""), remarkMilliseconds) : 0;
  redraw();
}

/** The server's reason for refusing a request, or the lack of any answer. */
export class Refusal extends Error {}

/**
 * @param {string} method
 * @param {string} path After `api/`.
 * @param {unknown} [body] A file, or what goes as JSON.
 * @param {RequestInit} [more]
 * @returns {Promise<any>}
 */
export async function ask(method, path, body, more) {
  const content = body === undefined || body instanceof Blob ? body : JSON.stringify(body);
  const answer = await fetch(address(`api/${path}`), { method, body: content, referrerPolicy: "same-origin", ...more })
    .then(async response => ({ isOk: response.ok, json: await response.json() }), () => null);
  const isCutOff = answer === null || answer.json.code === "forbidden";
  if (isCutOff !== status.isCutOff) {
    status.isCutOff = isCutOff;
    redraw();
  }
  if (!answer?.isOk) {
    throw new Refusal(isCutOff ? "" : answer?.json.detail);
  }
  return answer.json;
}

/** Shows a refusal to the user. Anything else is a fault, and is thrown on. @param {unknown} error */
export function report(error) {
  if (!(error instanceof Refusal)) {
    throw error;
  }
  status.problem = error.message;
  redraw();
}

/** @type {import("./types.js").Catalogue} */
export const catalogue = await ask("GET", "catalogue");

/** Puts a file in the working directory. @param {File} file @returns {Promise<string>} Its path there. */
export async function upload(file) {
  const most = catalogue.most_upload_megabytes;
  if (file.size > most * 1e6) {
    throw new Refusal(`${file.name} has ${Math.ceil(file.size / 1e6)} MB, and a dropped file may have at most ${most} MB. `
      + "Compress it, or use the command line.");
  }
  return ask("POST", `uploads?name=${encodeURIComponent(file.name)}`, file);
}
