import { state } from "../data.js";

// A download from before the server sent `task_kinds` can only hold these tasks. Never add to this list.
const OF_OLDER_DOWNLOADS = {
  raceway_lubrication: { details: "grease" },
  gear_lubrication: { details: "grease", geared_only: true },
  grease_change: { details: "grease" },
  bolt_check: { details: "bolts" },
  bolt_replacement: { details: "bolts" },
  seal_check: { details: "seals" },
};

export function taskKind(task) {
  const kinds = state().pack.task_kinds ?? OF_OLDER_DOWNLOADS;
  return Object.hasOwn(kinds, task) ? kinds[task] : null;
}
