const KEY = 'cutover.token';

/** Moves a token from the link into this tab's storage, and says whether there was one. */
export function takeTokenFromLink(): boolean {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (!token) return false;
  storeToken(token);
  history.replaceState(null, '', location.pathname + location.search);
  return true;
}

export const storedToken = (): string | null => sessionStorage.getItem(KEY);
export const storeToken = (token: string): void => sessionStorage.setItem(KEY, token);
export const forgetToken = (): void => sessionStorage.removeItem(KEY);
