// What all pages share: messages, and fitting trees into their panes.

const SMALLEST = 0.72; // labels are hard to read below this scale
const WAITING = "Still working… If another tbstore command has the store, this waits for up to 30 seconds.";

export const all = (selector, within = document) => [...within.querySelectorAll(selector)];
export const one = (selector, within = document) => within.querySelector(selector);

export function say(text, isBad = false) {
  Object.assign(one("#message"), { textContent: text, hidden: !text, className: isBad ? "bad" : "" });
}

export const sayIfSlow = () => setTimeout(say, 1500, WAITING);

export function fitTrees(whole = false) {
  for (const tree of all(".canvas .tree")) {
    const canvas = tree.parentElement;
    const { width, height } = tree.viewBox.baseVal;
    const [across, down] = [(canvas.clientWidth - 26) / width, (canvas.clientHeight - 26) / height];
    const scale = whole ? Math.min(across, down, 1.2) : Math.max(SMALLEST, Math.min(across, down, 1.2));
    tree.style.width = `${width * scale}px`;
    reveal(one(".mark[data-span]", tree) ?? one(".mark", canvas));
  }
}

// Scrolls only the drawing, and only if the element is out of sight.
export function reveal(element) {
  const canvas = element?.closest(".canvas");
  if (!canvas) return;
  const [inner, outer] = [element.getBoundingClientRect(), canvas.getBoundingClientRect()];
  if (inner.left < outer.left || inner.right > outer.right) {
    canvas.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
  if (inner.top < outer.top || inner.bottom > outer.bottom - 40) {
    canvas.scrollTop += inner.top - outer.top - outer.height / 4;
  }
}

let leaving;
addEventListener("beforeunload", () => (leaving = sayIfSlow()));
addEventListener("pagehide", () => (clearTimeout(leaving), say("")));
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) event.target.form?.requestSubmit();
});
fitTrees();
