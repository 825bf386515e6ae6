import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';

const running: Server[] = [];

afterAll(() => {
  for (const server of running) server.close().closeAllConnections();
});

/** Starts a stand-in on loopback for the rest of the test file, and returns its address. */
export async function serve(listener: RequestListener) {
  const server = createServer(listener);
  running.push(server);
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
