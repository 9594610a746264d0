// The token, and the host's HTTP routes.
import { UserError } from '../../shared/errors';

const TOKEN_KEY = 'tonebench.token';

export function storeToken(token: string): void {
  localStorage.setItem(TOKEN_KEY, token);
}

/** Moves a token from the address bar, where it would be seen, bookmarked and shared, into storage. */
export function takeTokenFromAddress(): void {
  const url = new URL(location.href);
  const token = url.searchParams.get('token');
  if (token === null) return;
  storeToken(token);
  url.searchParams.delete('token');
  history.replaceState(null, '', url);
}

/** The address of a route with the token in it, for a socket, a link or an audio element. */
export function apiUrl(path: string, query: Record<string, string> = {}): string {
  const url = new URL(path, location.href);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  url.searchParams.set('token', localStorage.getItem(TOKEN_KEY) ?? '');
  return url.href;
}

/** Rejects with the host's own message. */
export async function api(
  path: string,
  query: Record<string, string> = {},
  init?: RequestInit,
): Promise<Response> {
  const response = await fetch(apiUrl(path, query), init).catch(() => {
    throw new UserError('Tonebench did not answer. Check that it is running, and try again.');
  });
  if (response.ok) return response;
  const body = (await response.json().catch(() => ({}))) as { message?: string };
  throw new UserError(body.message ?? `Tonebench answered with error ${response.status}.`);
}

/** Posts a file under its name, and gives the host's JSON answer. */
export async function upload<T>(path: string, file: File, query: Record<string, string> = {}): Promise<T> {
  const response = await api(path, { name: file.name, ...query }, { method: 'POST', body: file });
  return (await response.json().catch(() => undefined)) as T;
}

/** Saves a route's answer under the name that the host gives it. The browser streams it, so any size will do. */
export async function download(path: string, query: Record<string, string> = {}): Promise<void> {
  // A link cannot report an error, so the route is asked first.
  await (await api(path, query)).body?.cancel();
  const link = document.createElement('a');
  link.href = apiUrl(path, query);
  link.download = '';
  link.click();
}

/** Opens the system's file chooser. `accept` is a list such as `.wav,.flac`. */
export function chooseFiles(accept: string, multiple = false): Promise<File[]> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}
