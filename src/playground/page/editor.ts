import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, RangeSetBuilder } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import type { Diagnostic, Position } from "../../index.js";
import { stretches } from "./highlight.js";

function decorate({ state, viewport }: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (const { from, to, colour } of stretches(state.sliceDoc(0, viewport.to), "source")) {
    if (to > viewport.from) marks.add(from, to, Decoration.mark({ class: colour }));
  }
  return marks.finish();
}

const highlighting = ViewPlugin.define(
  (view) => ({
    marks: decorate(view),
    update({ docChanged, viewportChanged }: ViewUpdate): void {
      if (docChanged || viewportChanged) this.marks = decorate(view);
    },
  }),
  { decorations: ({ marks }) => marks },
);

/** The editor of the signature. Tab is left to move the focus. */
export class Editor {
  private readonly view: EditorView;

  /** `onEdit` hears of the user's changes, and not of those through `text`. */
  constructor(parent: HTMLElement, onEdit: () => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        lintGutter(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        history(),
        bracketMatching(),
        highlighting,
        placeholder("Declarations and queries, in Twelf's syntax"),
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
        keymap.of([...searchKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Signature" }),
        EditorState.languageData.of(() => [{ commentTokens: { line: "%" } }]),
        EditorView.updateListener.of(({ transactions }) => {
          if (transactions.some((one) => one.docChanged && !one.isUserEvent("open"))) onEdit();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings back what it replaces. */
  set text(insert: string) {
    const { length } = this.view.state.doc;
    this.view.dispatch({
      changes: { from: 0, to: length, insert },
      selection: { anchor: 0 },
      scrollIntoView: true,
      userEvent: "open",
      annotations: isolateHistory.of("full"),
    });
  }

  mark(diagnostics: readonly Diagnostic[]): void {
    const marks = diagnostics.map(({ line, column, severity, message, excerpt }) => {
      const width = /\^+$/.exec(excerpt ?? "")?.[0].length ?? 1;
      const [from, to] = [column, column + width].map((at) => this.offset({ line, column: at }));
      return { from, to, severity, message };
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goTo(position: Omit<Position, "file">): void {
    this.view.dispatch({ selection: { anchor: this.offset(position) }, scrollIntoView: true });
    this.view.focus();
  }

  /** A column is a code point, and an offset a UTF-16 unit. */
  private offset({ line, column }: Omit<Position, "file">): number {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    return from + [...text].slice(0, column - 1).join("").length;
  }
}
