export { admitMcpClients, roleAdviceFor } from './demo.ts';
export { mcpServer } from './mcp-server.ts';
export { notesApi } from './notes-api.ts';
export { webApp } from './web-app.ts';
