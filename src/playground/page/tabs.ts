/** The tabs in `list`, each named by its `data-tab`. The arrow keys, Home and End move among them. */
export class Tabs<T extends string> {
  private readonly tabs: HTMLElement[];
  private at = 0;

  constructor(
    list: HTMLElement,
    private readonly panel: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.tabs = Array.from(list.querySelectorAll<HTMLElement>("[role=tab]"));
    // So that the keyboard can scroll it.
    panel.tabIndex = 0;
    const { length } = this.tabs;
    for (const [at, tab] of this.tabs.entries()) tab.onclick = () => this.choose(at);
    list.onkeydown = (event) => {
      const to = { ArrowLeft: this.at + length - 1, ArrowRight: this.at + 1, Home: 0, End: length - 1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      this.choose(to % length);
      this.tabs[this.at].focus();
    };
  }

  get chosen(): T {
    return this.tabs[this.at].dataset.tab as T;
  }

  private choose(chosen: number): void {
    this.at = chosen;
    for (const [at, tab] of this.tabs.entries()) {
      tab.ariaSelected = String(at === chosen);
      tab.tabIndex = at === chosen ? 0 : -1;
    }
    this.panel.ariaLabel = this.tabs[chosen].textContent;
    this.onChange();
  }
}
