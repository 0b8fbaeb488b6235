/** The server's answer, or nothing if it has stopped or will not tell. */
export async function ask<Answer>(address: string, subject: string): Promise<Answer | undefined> {
  try {
    // A page's `<base>` may name another host.
    const response = await fetch(`${location.origin}${address}?of=${encodeURIComponent(subject)}`)
    return response.ok ? await response.json() : undefined
  } catch {
    return undefined
  }
}
