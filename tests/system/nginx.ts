import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withServer } from "./servers.ts";

/** Debian keeps it off an ordinary user's PATH. */
const NGINX = existsSync("/usr/sbin/nginx") ? "/usr/sbin/nginx" : "nginx";

/** Runs a real nginx before a server, with nothing but `proxy_pass`, and an eager cache if asked. */
export function withNginx(
  server: URL,
  use: (url: URL) => Promise<void>,
  caches = false,
): Promise<void> {
  return withServer(
    (_module, port, folder) => {
      const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map((name) => `${name}_temp_path ${folder}/${name};`);
      writeFileSync(
        join(folder, "nginx.conf"),
        `daemon off; master_process off; pid ${folder}/pid; events {}
       http {
         access_log off; ${temporary.join(" ")}
         ${
          caches
            ? `proxy_cache_path ${folder}/cache keys_zone=replies:1m; proxy_cache replies; proxy_cache_valid 1m; proxy_cache_convert_head off; proxy_cache_key $request_method$scheme$proxy_host$request_uri;`
            : ""
        }
         server { listen 127.0.0.1:${port}; location / { proxy_pass ${server.origin}; } }
       }`,
      );
      return [NGINX, "-e", "stderr", "-c", join(folder, "nginx.conf")];
    },
    "",
    use,
  );
}
