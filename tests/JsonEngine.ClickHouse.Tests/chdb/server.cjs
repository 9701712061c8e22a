// Puts chdb, which embeds a current ClickHouse, behind as much of ClickHouse's HTTP interface as the tests need.
// Takes a directory, and then any grants to which its one user is limited. Prints its port, and ends when standard input closes.
const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");
const zlib = require("node:zlib");
const { buffer } = require("node:stream/consumers");
const { Session } = require("chdb");

const [directory, ...grants] = process.argv.slice(2);
let session;

// A cluster of one shard. Its port is given as the server's own, so the shard is read in process.
function open(port) {
  const configuration = path.join(directory, "config.xml");
  const shard = `<shard><replica><host>127.0.0.1</host><port>${port}</port></replica></shard>`;
  const users = grants.length === 0 ? "" : `
    <users_config>${configuration}</users_config><profiles><default/></profiles>
    <users><default><password/><grants>${grants.map(grant => `<query>GRANT ${grant}</query>`).join("")}</grants></default></users>`;
  const cluster = `<tcp_port>${port}</tcp_port><remote_servers><solo>${shard}</solo></remote_servers>`;
  fs.writeFileSync(configuration, `<clickhouse>${cluster}${users}</clickhouse>`);
  session = new Session(path.join(directory, "data"), { connectionArgs: [`--config-file=${configuration}`] });
}

function set(settings, valueOf) {
  if (settings.length > 0) {
    session.query(`SET ${settings.map(([name, value]) => `${name} = ${valueOf(value)}`).join(", ")}`);
  }
}

// chdb has one user. In place of a profile, a request's path may hold settings, which its parameters override.
function run(body, url) {
  const profile = new URLSearchParams(decodeURIComponent(url.pathname.slice(1)));
  const settings = [...new Map([...profile, ...url.searchParams])];
  set(settings, value => `'${value.replaceAll("'", "''")}'`);
  try {
    const insert = /^(INSERT INTO .*) FORMAT Native\n/.exec(body.toString("latin1"));
    if (!insert) {
      return session.query(body.toString());
    }

    const file = path.join(directory, "insert.native");
    fs.writeFileSync(file, body.subarray(insert[0].length));
    return session.query(`${body.subarray(0, insert[1].length)} FROM INFILE '${file}' FORMAT Native`);
  } finally {
    set(settings, () => "DEFAULT");
  }
}

const server = http.createServer(async (request, response) => {
  try {
    const body = await buffer(request);
    const url = new URL(request.url, "http://localhost");
    response.end(run(request.headers["content-encoding"] === "gzip" ? zlib.gunzipSync(body) : body, url));
  } catch (error) {
    // chdb puts what a failed query had written in front of the next one's result.
    session.query("SELECT 1");
    response.writeHead(500).end(error.message);
  }
});

server.listen(0, "127.0.0.1", () => {
  open(server.address().port);
  console.log(server.address().port);
});
process.stdin.on("end", () => process.exit()).resume();
