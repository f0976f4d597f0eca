// Who is using the page. The controller checks every request itself. The role is only used here to hide buttons.

const ROLES = ['read', 'report', 'approve'];
let login = {role: 'approve'};

export const useLogin = given => login = given;

export const may = role => ROLES.indexOf(login.role) >= ROLES.indexOf(role);

export const isNamed = () => login.name != null;

// Where logins have no names, people give their own, and the browser remembers it.
export const knownName = () => login.name ?? localStorage.getItem('name');

export function askName() {
  const name = prompt('Your name, as your colleagues will see it:', knownName() ?? '')?.trim();
  if (name) localStorage.setItem('name', name);
  dispatchEvent(new Event('named'));
  return name || null;
}

export const myName = () => knownName() ?? askName();

export const signed = event => ({...event, by: knownName() ?? undefined});
