// Who is working on the tablet, and who the server takes it for. The two can differ.

import { keepSetting, result, setting, write } from "./database.js";
import { compareClock } from "./clock.js";
import { request } from "./network.js";
import { changed, current, person, update } from "./state.js";

// Gives {user, login}, both null if nobody is logged in; or null if the server is out of reach.
export async function askSession() {
  const { status, body } = await request("/field/session/", { timeoutMs: 15_000 });
  if (status !== 200 || !body?.server_time) {
    const count = (current.contactFailure?.count ?? 0) + 1;
    update({ online: false, contactFailure: status ? { count, status } : null });
    return null;
  }
  update({ online: true, contactFailure: null, sessionUserId: body.user });
  await compareClock(body.server_time);
  return body;
}

export async function switchUser(id) {
  if (!current.people.some((one) => one.id === id)) throw new Error(gettext("Log in first."));
  await keepSetting("personId", id);
  await changed(id);
}

// A new log-in takes the tablet over only as the app opens, never under somebody's half-filled form.
export async function followLogIn({ user, login }, opening) {
  const isNew = (await setting("followed"))?.login !== login;
  if (current.personId !== null && !(isNew && (opening || user === current.personId))) return;
  if (!current.people.some(({ id }) => id === user)) return;
  await keepSetting("followed", { user, login });
  await switchUser(user);
}

// Records and drafts stay. The server's session is ended by the next sync that reaches it.
export async function leave() {
  const { id } = person();
  await write(["settings", "people", "packs"], async (settings, people, packs) => {
    const followed = await result(settings.get("followed"));
    if (followed?.user === id) settings.put(followed.login, "leaving");
    settings.delete("personId");
    people.delete(id);
    packs.delete(id);
  });
  await changed();
}

export const hasLeft = async ({ login }) => (await setting("leaving")) === login;

export async function endSession() {
  await request("/logout/", { form: new FormData() });
  return (await askSession())?.user === null;
}
