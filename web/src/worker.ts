// Runs the library away from the page. The first message brings the module, and each later one a question.
import { initSync, respond } from "../generated/keller.js";
import { type Question, readReply } from "./replies.ts";

addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | Question>) => {
  if (data instanceof WebAssembly.Module) initSync({ module: data });
  // A trap is not caught: it reaches the page as an error, which then starts a new worker.
  else postMessage(readReply(respond(JSON.stringify(data.request), data.view && JSON.stringify(data.view))));
});
