// The program's editor: CodeMirror with Python's colours and indentation, and a mark on the line of an error.
// scripts/code-tab bundles it, static/style/code.css colours it, and web/src/ui/code/editor.rs mounts it.

import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  completionKeymap,
} from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyField,
  historyKeymap,
  indentWithTab,
  isolateHistory,
} from "@codemirror/commands";
import { python, pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, HighlightStyle, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { search, searchKeymap } from "@codemirror/search";
import { Annotation, EditorState, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  MatchDecorator,
  ViewPlugin,
} from "@codemirror/view";
import { tags } from "@lezer/highlight";

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, class: "py-keyword" },
  { tag: tags.comment, class: "py-comment" },
  { tag: tags.string, class: "py-string" },
  { tag: [tags.number, tags.bool, tags.null], class: "py-number" },
  { tag: [tags.function(tags.definition(tags.variableName)), tags.definition(tags.className)], class: "py-defined" },
]);

/** Boxes the number in a line such as `PULL = 1.0`, since that is the easiest thing to change. */
const SETTINGS = new MatchDecorator({
  regexp: /(?<=^[A-Z][A-Z_\d]* = )-?[\d.]+(e-?\d+)?/g,
  decoration: Decoration.mark({ class: "py-setting" }),
});
const boxSettings = ViewPlugin.define(
  (view) => ({
    marks: SETTINGS.createDeco(view),
    update({ view, docChanged, viewportChanged }) {
      if (docChanged || viewportChanged) this.marks = SETTINGS.createDeco(view);
    },
  }),
  { decorations: ({ marks }) => marks },
);

/** What a robot knows, as python/lidgpr/_robots/hooks.py has it. */
const FACTS = Object.entries({
  local: "mean and variance from my own samples",
  points: "the test points, as rows of x and y",
  shared: "the indices of the shared points",
  shape: "rows and columns of a map",
  kernel: "(a, b): a covariance matrix",
  nearest: "(indices): which of those test points is nearest to each",
  kernel_parameters: "its kind, length scale and so on",
  noise_variance: "of my sensor",
  prior_mean: "the field, before any sample",
  index: "my place in the team, from 0",
  team_size: "how many robots there are",
  position: "where I am",
  speed: "a Planner's longest stride",
  step: "0 in start",
  steps: "the length of the run",
  round: "the exchange within the step",
  budget: "numbers that a link carries in a step, or None",
  random: "a NumPy generator of my own",
}).map(([label, detail]) => ({ label, detail, boost: 1 }));

/** After `self.`, offers those and the attributes that the program sets. */
function completeAttributes(context) {
  const typed = context.matchBefore(/\bself\.\w*/);
  if (!typed) return null;
  const used = [...context.state.doc.toString().matchAll(/\bself\.(\w+)/g)];
  const own = new Set(used.filter(({ index }) => index !== typed.from).map((match) => match[1]));
  FACTS.forEach(({ label }) => own.delete(label));
  const options = [...FACTS, ...[...own].map((label) => ({ label }))];
  return { from: typed.from + "self.".length, options, validFor: /^\w*$/ };
}

/** On a change that came from the page, which therefore need not be told. */
const fromPage = Annotation.define();

const markLine = StateEffect.define();

/** It goes with the first edit, after which the error may no longer be true. */
const errorMark = StateField.define({
  create: () => Decoration.none,
  update(marks, change) {
    const effect = change.effects.find((effect) => effect.is(markLine));
    if (effect?.value) return Decoration.set(Decoration.line({ class: "error-line" }).range(effect.value.from));
    return effect || change.docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** @param {(text: string) => void} onchange */
const extensions = (onchange) => [
  lineNumbers(),
  history(),
  highlightActiveLine(),
  highlightSpecialChars(),
  bracketMatching(),
  closeBrackets(),
  indentOnInput(),
  indentUnit.of("    "),
  python(),
  pythonLanguage.data.of({ autocomplete: completeAttributes }),
  autocompletion({ icons: false, defaultKeymap: false }),
  search({ top: true }),
  syntaxHighlighting(COLOURS),
  boxSettings,
  errorMark,
  EditorView.lineWrapping,
  keymap.of([
    // The page runs the program on this key.
    { key: "Mod-Enter", run: () => true },
    { key: "Tab", run: acceptCompletion },
    indentWithTab,
    // Enter always makes a new line.
    ...completionKeymap.filter(({ key }) => key !== "Enter"),
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...historyKeymap,
    ...searchKeymap,
  ]),
  EditorView.contentAttributes.of({ "aria-label": "Program", "aria-describedby": "editor-keys", tabindex: "0" }),
  EditorView.updateListener.of(({ docChanged, transactions, state }) => {
    if (docChanged && !transactions.some((change) => change.annotation(fromPage))) onchange(state.doc.toString());
  }),
  // A dropped file is for the page to open, and is not to be pasted as well.
  EditorView.domEventHandlers({ drop: (event) => event.dataTransfer.files.length > 0 }),
];

const KEPT_FIELDS = { history: historyField };
/** The editor that closed last. Its cursor and its Undo thus outlast a visit to another tab. */
let closed;

/**
 * @param {Element} parent
 * @param {string} text
 * @param {(text: string) => void} onchange
 */
export function openEditor(parent, text, onchange) {
  const config = { doc: text, extensions: extensions(onchange) };
  const state = closed?.doc === text ? EditorState.fromJSON(closed, config, KEPT_FIELDS) : EditorState.create(config);
  const view = new EditorView({ parent, state, scrollTo: EditorView.scrollIntoView(state.selection.main.head) });
  return {
    /** Undo brings the old text back. */
    show(insert) {
      if (insert === view.state.doc.toString()) return;
      const annotations = [isolateHistory.of("full"), fromPage.of(true)];
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, annotations });
    },
    /** @param {number} number From 1, or 0 for no mark. */
    mark(number) {
      const line = number > 0 && view.state.doc.line(Math.min(number, view.state.doc.lines));
      const scroll = line ? [EditorView.scrollIntoView(line.from, { y: "nearest", yMargin: 40 })] : [];
      view.dispatch({ effects: [markLine.of(line), ...scroll] });
    },
    close() {
      closed = view.state.toJSON(KEPT_FIELDS);
      view.destroy();
    },
  };
}
