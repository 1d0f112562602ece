// What a record found, in one line, for the person who signs.
import { checkResult } from "../causes/checks.js";
import { meanOf, rawSteps, toSteps } from "../verdict.js";
import { fill } from "./dom.js";
import { boltsText, greaseText, hoursText, length, usualUnit, words } from "./words.js";

const shown = (mm) => length(toSteps(mm), usualUnit());

function service({ task, grease, grease_cm3: amount, passed, loose_bolts: loose, replaced_bolts: replaced }) {
  return [
    grease,
    amount && greaseText(amount),
    passed != null && (passed ? gettext("Sound") : gettext("Damaged")),
    boltsText(loose)
      ? fill(gettext("Loose: %(bolts)s"), { bolts: boltsText(loose) })
      : task === "bolt_check" && gettext("All tight"),
    boltsText(replaced) && fill(gettext("Replaced: %(bolts)s"), { bolts: boltsText(replaced) }),
  ];
}

function check(payload, bearing) {
  const results = { pass: gettext("Passed"), fail: gettext("Failed"), unknown: gettext("Not judged") };
  const result = bearing && results[checkResult(bearing, payload)];
  return [words().checks[payload.kind], payload.value_mm && shown(payload.value_mm), payload.sample, result];
}

const PARTS = {
  measurement: ({ method, version_id: ofProcedure, readings, baseline }) => [
    ofProcedure && words().methods[method],
    baseline && gettext("Baseline"),
    ...readings.map((one) => `${one.point}: ${length(meanOf(rawSteps(one)), usualUnit())}`),
  ],
  service,
  condition_check: check,
  finding: ({ kind, detail }) => [words().symptoms[kind]?.label, detail],
  meter_reading: ({ hours }) => [hoursText(hours)],
};

export const resultText = ({ kind, payload }, bearing) =>
  (PARTS[kind]?.(payload, bearing) ?? []).filter(Boolean).join(" · ");
