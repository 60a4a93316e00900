// The tour's steps come from the package's numbers. This lays one of them out.

class TourView {
  constructor(player) {
    const button = (text, onclick, name = "") => el("button", { class: name, onclick }, text);
    this.back = button("Back", () => player.back());
    this.next = button("Next", () => player.advance(), "primary");
    this.counter = el("span", { class: "counter" });
    this.title = el("h2");
    this.text = el("p");
    this.equation = el("div", { class: "equation", tabindex: 0, role: "group", "aria-label": "The matrices" });
    this.footer = el("div", { class: "footer" });
    const bar = el("div", { class: "bar" }, this.title, this.counter, this.back, this.next, button("Leave the tour", () => player.setTour(0)));
    this.node = el("div", { class: "tour", role: "group", "aria-label": "Tour" }, bar, this.text, this.equation, this.footer);
  }

  show(steps, number, links) {
    const { title, text, parts, note } = steps[number - 1];
    const isLast = number === steps.length;
    this.title.textContent = title;
    this.text.textContent = text;
    this.counter.textContent = `${number} / ${steps.length}`;
    this.next.textContent = isLast ? "Fill the table" : "Next";
    const withNumbers = showEquation(this.equation, parts);
    this.footer.replaceChildren(el("span", {}, `${note} ${withNumbers ? "" : "The numbers are too long to show here."}`), ...(isLast ? links : []));
  }
}
