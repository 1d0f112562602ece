// Requests, and what a reply can be trusted to mean.

const TIMEOUT_MS = 30_000;
const REFUSALS = [400, 403, 404, 409, 413, 415, 422];

const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";

function parsed(text) {
  try {
    const body = JSON.parse(text);
    return typeof body === "object" ? body : null;
  } catch {
    return null;
  }
}

// Gives {status, body}. The status is 0 for no reply or a redirect; the body is null unless it is JSON.
export async function request(address, { json, form, timeoutMs = TIMEOUT_MS } = {}) {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeoutMs);
  const body = json ? JSON.stringify(json) : form;
  const headers = { Accept: "application/json" };
  if (body) headers["X-CSRFToken"] = csrfToken();
  if (json) headers["Content-Type"] = "application/json";
  try {
    const response = await fetch(address, {
      method: body ? "POST" : "GET",
      body,
      headers,
      cache: "no-store",
      redirect: "manual",
      signal: controller.signal,
    });
    return { status: response.status, body: parsed(await response.text()) };
  } catch {
    return { status: 0, body: null };
  } finally {
    clearTimeout(timer);
  }
}

function texts(value) {
  return value && typeof value === "object" ? Object.values(value).flatMap(texts) : [String(value)];
}

// {answer} if the server has stored `id`, {problems} if it has refused it, and null if we cannot tell.
export function outcomeOf({ status, body }, id) {
  if (status === 200 || status === 201) return body?.id === id ? { answer: body } : null;
  // A proxy says this in HTML.
  if (status === 413 && !body) return { problems: { file: [gettext("It is larger than the server accepts.")] } };
  if (!REFUSALS.includes(status) || !body) return null;
  if (status === 403 && (body.code === "wrong_user" || /CSRF/.test(JSON.stringify(body)))) return null;
  if (body.code === "bearing_replaced") return { problems: { bearing: [body.detail] }, rings: [body.old, body.new] };
  const fields = Array.isArray(body) ? [["detail", body]] : Object.entries(body);
  return fields.length ? { problems: Object.fromEntries(fields.map(([field, value]) => [field, texts(value)])) } : null;
}
