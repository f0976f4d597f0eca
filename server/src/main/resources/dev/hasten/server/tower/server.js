// Asks the controller. The token is kept for as long as the browser's tab.

const PATIENCE_MILLIS = 30_000;

// A request that failed, with the controller's message. The status is 0 if the controller did not answer.
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const useToken = token => sessionStorage.setItem('token', token);

export const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

// Asks a route under /tower for JSON. A request with a body is a POST.
export const ask = (route, query = {}, body = undefined, patience = PATIENCE_MILLIS) =>
  request(route, query, body, patience, response => response.json());

// Saves an answer as a file. A plain link could not carry the token.
export async function download(route, query, name) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await request(route, query, undefined, 4 * PATIENCE_MILLIS, response => response.blob()));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

async function request(route, query, body, patience, read) {
  const token = sessionStorage.getItem('token');
  let response;
  let answer;
  try {
    response = await fetch(`tower/${route}?${new URLSearchParams(query)}`, {
      method: body ? 'POST' : 'GET',
      body: body && JSON.stringify(body),
      headers: token ? {Authorization: `Bearer ${token}`} : {},
      signal: AbortSignal.timeout(patience),
    });
    answer = await (response.ok ? read(response) : response.json());
  } catch {
    throw new Refusal(0, `The controller does not answer${body ? ', so this may not have arrived. Look again once it is back.' : '.'}`);
  }
  if (!response.ok) throw new Refusal(response.status, answer.error);
  return answer;
}
