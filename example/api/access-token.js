// Validation of JWT access tokens, as RFC 9068, section 4, asks of a resource server.

import { createRemoteJWKSet, errors, jwtVerify } from "jose";
import { Problem } from "./problem.js";

const DISCOVERY_TIMEOUT_MS = 5000;

/**
 * @typedef {object} Caller
 * @property {string} sub
 * @property {string} client
 * @property {string[]} scopes
 * @property {string[]} roles
 * @property {number} expiresAt In seconds since the epoch.
 */

/**
 * @param {string} issuer
 * @param {string} audience
 * @returns {(authorization: string | undefined) => Promise<Caller>} Rejects with a Problem.
 */
export function bearerValidator(issuer, audience) {
  /** @type {import("jose").JWTVerifyGetKey | undefined} */
  let keys;

  /** @type {import("jose").JWTVerifyGetKey} */
  async function key(header, token) {
    try {
      keys ??= await discoverKeys(issuer);
      return await keys(header, token);
    } catch (error) {
      // The token's fault: its kid names no key, or it has none and several would fit.
      if (error instanceof errors.JWKSNoMatchingKey) throw error;
      if (error instanceof errors.JWKSMultipleMatchingKeys) throw error;
      throw new Problem(503, "keys_unavailable", "The provider's signing keys cannot be fetched.");
    }
  }

  return async (authorization) => {
    const token = authorization?.match(/^Bearer +(\S+)$/i)?.[1];
    if (!token) {
      throw new Problem(401, "no_token", "Send a bearer token.", { "WWW-Authenticate": "Bearer" });
    }
    try {
      const { payload } = await jwtVerify(token, key, {
        issuer,
        audience,
        typ: "at+jwt",
        algorithms: ["RS256", "PS256", "ES256"],
        requiredClaims: ["sub", "exp", "client_id"],
      });
      return {
        sub: String(payload.sub),
        client: String(payload.client_id),
        scopes: typeof payload.scope === "string" ? payload.scope.split(" ") : [],
        roles: Array.isArray(payload.roles) ? payload.roles : [],
        expiresAt: Number(payload.exp),
      };
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
      throw new Problem(401, "invalid_token", error.message, {
        "WWW-Authenticate": 'Bearer error="invalid_token"',
      });
    }
  };
}

/** @param {string} issuer */
async function discoverKeys(issuer) {
  const response = await fetch(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`, {
    signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS),
  });
  const metadata = /** @type {{ issuer: string, jwks_uri: string }} */ (await response.json());
  // OIDC Discovery 4.3
  if (!response.ok || metadata.issuer !== issuer) throw new Error("Not this issuer's metadata");
  return createRemoteJWKSet(new URL(metadata.jwks_uri));
}
