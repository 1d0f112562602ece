// Why a bearing is not green, and what clears each cause.
import { fill, h, notice } from "./dom.js";
import { boltsText, dayText, words } from "./words.js";
import { mustStop } from "../visit/standing.js";

const ownWords = () => ({
  server_to_judge: {
    text: gettext("Only the server can finish judging the work on this tablet."),
    remedy: gettext("Go where there is a signal"),
  },
  old_download: {
    text: gettext("This tablet's data is from an earlier version, which checked less."),
    remedy: gettext("Go where there is a signal"),
  },
});

function inWords({ method, status, kind, label, day, loose }) {
  const { methods, statuses, symptoms, checks } = words();
  return {
    method: methods[method],
    status: statuses[status],
    kind: label ?? symptoms[kind]?.label ?? checks[kind] ?? (kind === "seal" ? gettext("Seal damaged") : kind),
    day: day && dayText(day),
    loose: boltsText(loose),
  };
}

function named(cause) {
  if (cause.text) return cause;
  const [known, facts] = [ownWords()[cause.code] ?? words().causes?.[cause.code], inWords(cause.facts)];
  if (known) return { text: fill(known.text, facts), remedy: known.remedy };
  // An earlier version's download has no words for causes.
  return { text: facts.kind ?? words().statuses[cause.condition], remedy: words().actions[cause.condition] };
}

export const causeText = (cause) => named(cause).text;

export function causeList(causes) {
  // Two findings of one kind read the same.
  const distinct = causes.filter(
    (one, index) => index === causes.findIndex((other) => causeText(other) === causeText(one)),
  );
  return distinct.map((cause) => {
    const { text, remedy } = named(cause);
    const node = notice(mustStop(cause.condition) ? "error" : "warning", text, " ", h("b", {}, remedy));
    node.dataset.cause = cause.code;
    return node;
  });
}
