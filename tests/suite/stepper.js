// Works the page's controls, and writes what it sees into the title.
addEventListener("load", () => {
  /** @param {string} selector */
  const text = (selector) => document.querySelector(selector)?.textContent;
  const seen = [text("#status"), text(".now"), text("mark"), text(".changed")];
  document.getElementById("forward")?.click();
  seen.push(text("#status"));
  dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" }));
  document.getElementById("back")?.click();
  seen.push(text("#status"));
  const range = /** @type {HTMLInputElement} */ (document.getElementById("slider"));
  range.value = "1000000";
  range.dispatchEvent(new Event("input"));
  seen.push(text("#status"), text("#state"));
  setTimeout(() => (document.title = [...seen, location.hash].join(" ~ ")), 500);
});
