import type { IncomingMessage } from 'node:http'

const plain = (address = ''): string => address.replace(/^::ffff:|^\[|\]$/g, '')
const isLoopback = (address: string): boolean => /^(127(\.\d+){3}|::1)$/.test(address)

/**
 * Whether a request comes from a browser on this machine that has asked for this machine. A tunnel or a proxy connects
 * from here too, and so does a foreign site whose name has been pointed here, but those name another host or say so.
 */
export function isFromThisMachine({ socket, headers }: IncomingMessage): boolean {
  const isOwn = (address: string): boolean =>
    isLoopback(address) || (address !== '' && address === plain(socket.localAddress))
  const host = plain(String(headers.host ?? headers[':authority']).replace(/:\d+$/, ''))
  const isForwarded = ['forwarded', 'x-forwarded-for', 'x-real-ip'].some((name) => name in headers)
  return isOwn(plain(socket.remoteAddress)) && (isOwn(host) || /(^|\.)localhost$/.test(host)) && !isForwarded
}
