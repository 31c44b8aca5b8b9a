// Calls the agent's API.

const TOKEN = 'pathproof-token';
const PATIENCE_MS = 35_000;

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;

// A header cannot carry every character that can be pasted.
export const setToken = token => sessionStorage.setItem(TOKEN, encodeURIComponent(token.trim()));

/** A query string without the parameters that are empty. */
export function query(parameters) {
  const given = Object.entries(parameters).filter(([, value]) => (value ?? '') !== '');
  return given.length ? '?' + new URLSearchParams(given) : '';
}

/** A refusal is thrown as an error that has its `status`. */
export async function get(route, parameters = {}) {
  const response = await fetch('api/v1/' + route + query(parameters), {
    headers: hasToken() ? {authorization: 'Bearer ' + sessionStorage.getItem(TOKEN)} : {},
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  if (response.ok) return response.json();
  const refusal = await response.json().catch(() => ({error: 'HTTP status ' + response.status}));
  throw Object.assign(new Error(refusal.error), {status: response.status});
}

/** For a part that a view can do without: a refusal becomes `{error}`. */
export const tryGet = (route, parameters) =>
  get(route, parameters).catch(error => (error.status ? {error: error.message} : Promise.reject(error)));
