// Requests to the server. ROOT is the path at which the site is mounted, such as "/library/".

export const ROOT = new URL("..", import.meta.url).pathname;

export function siteUrl(route, parameters) {
  return `${ROOT}${route}?${new URLSearchParams(parameters)}`;
}

export async function fetchJson(url) {
  const response = await fetch(url);
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.message);
  return answer;
}

export async function fetchPage(url, signal) {
  const response = await fetch(url, { signal });
  if (!response.ok) throw new Error(response.statusText);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}
