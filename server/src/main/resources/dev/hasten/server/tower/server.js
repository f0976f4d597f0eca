// Asks the controller. The token is kept for as long as the browser's tab.

const PATIENCE_MILLIS = 30_000;

// An error with the controller's own words; its status is 0 if it did not answer.
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const useToken = token => sessionStorage.setItem('token', token);

// With a body, it is a POST.
export async function ask(route, query = {}, body = undefined, patience = PATIENCE_MILLIS) {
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
    answer = await response.json();
  } catch {
    throw new Refusal(0, 'The controller does not answer.');
  }
  if (!response.ok) throw new Refusal(response.status, answer.error);
  return answer;
}
