// Calls the routes of page.py.

export class Offline extends Error {}

async function call(route, options) {
  let response, answer;
  try {
    response = await fetch(`page/${route}`, options);
    answer = await response.json();
  } catch {
    throw new Offline();
  }
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

export const getSetup = () => call("setup");

export function post(route, body) {
  const headers = { "Content-Type": "application/json" };
  return call(route, { method: "POST", headers, body: JSON.stringify(body) });
}

export function decodeFile(file) {
  return call(`file?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file });
}
