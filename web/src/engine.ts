// The library in workers. Only the latest question counts, and a worker that is busy with an old one is replaced.
import { say } from "../../src/render/html/words.js";
import type { Question, Reply, Request, View } from "./replies.ts";
import { TEXTS } from "./texts.ts";

/** So many milliseconds are spent on a question whose answer nobody wants any more. */
const PATIENCE = 200;

const module = fetch("keller.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));

interface Job extends Question {
  resolve: (reply: Reply<never> | undefined) => void;
}

class Lane {
  #worker?: Worker;
  #running?: Job;
  #waiting?: Job;
  #deadline?: number;

  get isBusy(): boolean {
    return Boolean(this.#running ?? this.#waiting);
  }

  /** Gives nothing if another question is asked, or this one is given up, before the answer comes. */
  ask<T>(request: Request, view?: View): Promise<Reply<T> | undefined> {
    this.giveUp();
    return new Promise((resolve) => {
      this.#waiting = { request, view, resolve };
      this.#next();
    });
  }

  giveUp(): void {
    for (const job of [this.#running, this.#waiting]) job?.resolve(undefined);
    this.#waiting = undefined;
    if (this.#running) this.#deadline ??= window.setTimeout(() => this.#replace(), PATIENCE);
  }

  #next(): void {
    module.then(
      (compiled) => {
        if (this.#running || !this.#waiting) return;
        [this.#running, this.#waiting] = [this.#waiting, undefined];
        this.#worker ??= this.#start(compiled);
        this.#worker.postMessage({ request: this.#running.request, view: this.#running.view });
      },
      () => {
        [this.#running, this.#waiting] = [this.#waiting, undefined];
        this.#finish(failure("not-loaded", say(TEXTS.notLoaded)));
      },
    );
    dispatchEvent(new Event("busy"));
  }

  #start(compiled: WebAssembly.Module): Worker {
    const worker = new Worker("worker.js");
    worker.onmessage = ({ data }: MessageEvent<Reply<never>>) => this.#finish(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.#replace(failure("trap", say(TEXTS.trapped)));
    };
    worker.postMessage(compiled);
    return worker;
  }

  #replace(reply?: Reply<never>): void {
    if (this.#worker) this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish(reply);
  }

  #finish(reply: Reply<never> | undefined): void {
    clearTimeout(this.#deadline);
    this.#running?.resolve(reply);
    this.#running = this.#deadline = undefined;
    if (this.#waiting) this.#next();
    else dispatchEvent(new Event("busy"));
  }
}

const failure = (code: string, message: string): Reply<never> => ({
  status: 2,
  messages: "",
  error: { code, message },
});

/** Runs have a lane of their own, so that an endless one does not hold up typing. The event `busy` tells of changes. */
export const lanes = { quick: new Lane(), slow: new Lane() };

export const giveUp = (): void => Object.values(lanes).forEach((lane) => lane.giveUp());
