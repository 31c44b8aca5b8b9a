openapi: 3.1.0
info:
  title: pathproof
  version: "1"
  description: >-
    The HTTP API of a pathproof agent. Parameters go in the query string, and an unknown one is refused.
    Times are in UTC. Later versions may add fields.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers:
  - url: http://127.0.0.1:9323
# On loopback, reading needs no token.
security: [{}, {token: []}]

paths:
  /ready:
    get:
      operationId: ready
      summary: Whether every listener is up and the RPKI inputs are applied
      security: []
      parameters:
        - {name: feed, in: query, schema: {type: string}, description: "A router's name. Then: whether that router is in sync with this agent"}
      responses:
        "200": {description: Ready, content: {application/json: {schema: {$ref: "#/components/schemas/Ready"}}}}
        "503": {description: Not yet, content: {application/json: {schema: {$ref: "#/components/schemas/Ready"}}}}
  /health:
    get:
      operationId: health
      summary: Whether the agent works, in one word
      security: []
      responses:
        "200": {description: It works, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        "503": {description: It is stalled, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
  /metrics:
    get:
      operationId: metrics
      summary: Metrics in Prometheus's text format
      responses:
        "200": {description: The metrics, content: {text/plain: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/openapi.yaml:
    get:
      operationId: openApi
      summary: This file
      responses:
        "200": {description: This file, content: {application/yaml: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/status:
    get:
      operationId: status
      summary: Counts, connections, alarms and problems. Cheap enough to poll
      responses:
        "200": {description: The status, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/token-file:
    get:
      operationId: tokenFile
      summary: Where the token lies. It answers even while a policy is stuck
      responses:
        "200": {description: The path, content: {application/json: {schema: {type: object, properties: {tokenFile: {type: string}}}}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/peers:
    get:
      operationId: peers
      summary: The routers' sessions
      parameters:
        - $ref: "#/components/parameters/router"
      responses:
        "200":
          description: The sessions
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Session"}}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/routes:
    get:
      operationId: routes
      summary: All paths that match, by router and then prefix
      description: It is streamed while the table changes, so it is no snapshot.
      parameters:
        - $ref: "#/components/parameters/state"
        - $ref: "#/components/parameters/exactPrefix"
        - $ref: "#/components/parameters/within"
        - $ref: "#/components/parameters/covering"
        - $ref: "#/components/parameters/as"
        - $ref: "#/components/parameters/origin"
        - $ref: "#/components/parameters/steered"
        - $ref: "#/components/parameters/router"
        - $ref: "#/components/parameters/peer"
        - $ref: "#/components/parameters/view"
      responses:
        "200":
          description: The paths
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Path"}}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/search:
    get:
      operationId: search
      summary: One page of the paths that match
      description: A page ends when it is full or after 250 ms, so it can be empty and yet not be the last.
      parameters:
        - $ref: "#/components/parameters/state"
        - $ref: "#/components/parameters/exactPrefix"
        - $ref: "#/components/parameters/within"
        - $ref: "#/components/parameters/covering"
        - $ref: "#/components/parameters/as"
        - $ref: "#/components/parameters/origin"
        - $ref: "#/components/parameters/steered"
        - $ref: "#/components/parameters/router"
        - $ref: "#/components/parameters/peer"
        - $ref: "#/components/parameters/view"
        - {name: from, in: query, description: The `next` of the page before, schema: {type: string}}
        - name: limit
          in: query
          description: A page is longer where that keeps the paths of a prefix together
          schema: {type: integer, minimum: 1, maximum: 1000, default: 100}
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [paths, next]
                properties:
                  paths: {type: array, items: {$ref: "#/components/schemas/Path"}}
                  next: {type: [string, "null"], description: Null on the last page}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/trends:
    get:
      operationId: trends
      summary: The counts over time, since the agent started
      parameters:
        - {name: range, in: query, description: From 1m to 1d, schema: {type: string, default: 1h}}
      responses:
        "200":
          description: For each step, the reading with the most invalid paths; oldest first
          content:
            application/json:
              schema:
                type: object
                required: [stepSeconds, points]
                properties:
                  stepSeconds: {type: integer}
                  points:
                    type: array
                    items:
                      type: object
                      properties:
                        at: {type: string, format: date-time}
                        routes: {type: integer}
                        steered: {type: integer}
                        pending: {type: integer}
                        valid: {type: integer}
                        invalid: {type: integer}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/trends/peers:
    get:
      operationId: peerTrends
      summary: The median round trip through each probed neighbour over the last half hour
      responses:
        "200":
          description: One value for each step, oldest first; null while no probe was answered
          content:
            application/json:
              schema:
                type: object
                required: [stepSeconds, peers]
                properties:
                  stepSeconds: {type: integer}
                  peers:
                    type: array
                    items:
                      type: object
                      properties:
                        router: {type: string}
                        peer: {type: string}
                        distinguisher: {type: string}
                        medianMs: {type: array, items: {type: [number, "null"]}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/explain:
    get:
      operationId: explain
      summary: Each path of a prefix, with its probes and what the router was told
      parameters:
        - $ref: "#/components/parameters/subject"
        - $ref: "#/components/parameters/router"
      responses:
        "200":
          description: The paths, and the standing alerts that are not about a received route
          content:
            application/json:
              schema:
                type: object
                required: [prefix, paths, evidence]
                properties:
                  prefix: {type: string}
                  paths: {type: array, items: {$ref: "#/components/schemas/ExplainedPath"}}
                  evidence: {type: array, items: {$ref: "#/components/schemas/Evidence"}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/traceback/tree:
    get:
      operationId: tracebackTree
      summary: The paths by which traffic reaches your prefixes
      responses:
        "200":
          description: The tree
          content:
            application/json:
              schema:
                type: object
                required: [router, truncated, root, alerts]
                properties:
                  router: {type: string}
                  truncated: {type: boolean}
                  root: {$ref: "#/components/schemas/TreeNode"}
                  alerts: {type: array, items: {$ref: "#/components/schemas/Evidence"}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/recheck:
    post:
      operationId: recheck
      summary: Probes the paths of a prefix now
      security: [{token: []}]
      parameters:
        - $ref: "#/components/parameters/subject"
        - $ref: "#/components/parameters/router"
      responses:
        "200":
          description: How many paths are probed
          content:
            application/json:
              schema: {type: object, properties: {prefix: {type: string}, paths: {type: integer}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/pause:
    post:
      operationId: pause
      summary: Stops all enforcement
      security: [{token: []}]
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Pause"}}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/resume:
    post:
      operationId: resume
      summary: Ends a pause
      security: [{token: []}]
      responses:
        "200": {description: Done, content: {application/json: {schema: {$ref: "#/components/schemas/Pause"}}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/reload:
    post:
      operationId: reload
      summary: Reads the configuration again, and answers when it is in force. 409 if the old one stays
      security: [{token: []}]
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  restartedFor: {type: array, items: {type: string}, description: "The settings for which the agent restarted from its stored state"}
                  outdatedRouters: {type: array, items: {type: string}, description: "The routers that need the output of router-config again"}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/overrides:
    get:
      operationId: overrides
      summary: The verdicts that are overridden
      parameters:
        - $ref: "#/components/parameters/router"
      responses:
        "200":
          description: The overrides
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  properties:
                    router: {type: string}
                    prefix: {type: string}
                    peer: {type: [string, "null"], description: Null for all neighbours}
                    state: {$ref: "#/components/schemas/State"}
                    until: {type: string, format: date-time}
                    note: {type: string}
        default: {$ref: "#/components/responses/refusal"}
    post:
      operationId: override
      summary: Pins a verdict, for at most 366 days
      security: [{token: []}]
      parameters:
        - {name: prefix, in: query, required: true, schema: {type: string}}
        - {name: state, in: query, required: true, schema: {type: string, enum: [valid, invalid]}}
        - {name: for, in: query, description: "A duration, like 2h. Give this or `until`", schema: {type: string}}
        - {name: until, in: query, schema: {type: string, format: date-time}}
        - $ref: "#/components/parameters/router"
        - $ref: "#/components/parameters/peer"
        - $ref: "#/components/parameters/note"
      responses:
        "200":
          description: What was pinned
          content:
            application/json:
              schema:
                type: object
                properties:
                  prefix: {type: string}
                  state: {$ref: "#/components/schemas/State"}
                  until: {type: string, format: date-time}
                  paths: {type: integer}
                  warning: {type: [string, "null"], description: Why it would not outlast a restart}
        default: {$ref: "#/components/responses/refusal"}
    delete:
      operationId: clearOverride
      summary: Ends an override
      security: [{token: []}]
      parameters:
        - {name: prefix, in: query, required: true, schema: {type: string}}
        - $ref: "#/components/parameters/router"
        - $ref: "#/components/parameters/peer"
      responses:
        "200":
          description: How many were ended
          content:
            application/json:
              schema: {type: object, properties: {prefix: {type: string}, cleared: {type: integer}, warning: {type: [string, "null"]}}}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/history:
    get:
      operationId: history
      summary: How the paths of a prefix changed, or what they were at one time
      parameters:
        - $ref: "#/components/parameters/subject"
        - $ref: "#/components/parameters/router"
        - {name: at, in: query, description: "One moment. Not with `since`, `until` or `limit`", schema: {type: string}}
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/until"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The latest snapshots, oldest first; with `at`, one for each router
          content:
            application/json:
              schema:
                type: object
                required: [prefix, snapshots]
                properties:
                  prefix: {type: string}
                  at: {type: string, format: date-time}
                  snapshots: {type: array, items: {$ref: "#/components/schemas/Snapshot"}}
                  more: {type: boolean, description: There are earlier ones}
                  gaps:
                    type: array
                    items:
                      type: object
                      properties:
                        from: {type: string, format: date-time}
                        until: {$ref: "#/components/schemas/TimeOrNull"}
                        reason: {type: string}
                  warning: {$ref: "#/components/schemas/JournalWarning"}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/incidents:
    get:
      operationId: incidents
      summary: Incidents, the open and unacknowledged first
      parameters:
        - name: scope
          in: query
          description: Current ones are open or unacknowledged
          schema: {type: string, enum: [open, current, all], default: current}
        - {name: kind, in: query, description: Of the incident or of one of its alerts, schema: {type: string}}
        - {name: grade, in: query, description: The least grade, schema: {$ref: "#/components/schemas/Grade"}}
        - {name: prefix, in: query, description: With an alert on an overlapping prefix, schema: {type: string}}
        - {name: as, in: query, description: The suspect, schema: {type: string}}
        - $ref: "#/components/parameters/router"
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/until"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The incidents
          content:
            application/json:
              schema:
                type: object
                required: [incidents, more]
                properties:
                  incidents: {type: array, items: {$ref: "#/components/schemas/Incident"}}
                  more: {type: boolean}
                  warning: {$ref: "#/components/schemas/JournalWarning"}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/alerts:
    get:
      operationId: alerts
      summary: One incident and its alerts, in order of id
      parameters:
        - {name: incident, in: query, required: true, schema: {type: integer}}
        - {name: after, in: query, description: An alert's id, schema: {type: integer}}
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The incident
          content:
            application/json:
              schema:
                type: object
                required: [incident, alerts, more]
                properties:
                  incident: {$ref: "#/components/schemas/Incident"}
                  alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}}
                  more: {type: boolean}
                  warning: {$ref: "#/components/schemas/JournalWarning"}
        default: {$ref: "#/components/responses/refusal"}
  /api/v1/acknowledge:
    post:
      operationId: acknowledge
      summary: Acknowledges incidents. If one is unknown, none is changed
      security: [{token: []}]
      parameters:
        - {name: incidents, in: query, required: true, description: Ids with commas, schema: {type: string}}
        - $ref: "#/components/parameters/note"
      responses:
        "200":
          description: Their ids
          content:
            application/json:
              schema: {type: object, properties: {acknowledged: {type: array, items: {type: integer}}}}
        default: {$ref: "#/components/responses/refusal"}

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: The content of api.token in the agent's state folder. For reading, api-read.token will do.

  parameters:
    router: {name: router, in: query, description: Only this router, schema: {type: string}}
    peer: {name: peer, in: query, description: Only the neighbour with this address, schema: {type: string}}
    subject:
      {name: prefix, in: query, required: true, description: An address stands for its longest match, schema: {type: string}}
    state: {name: state, in: query, schema: {$ref: "#/components/schemas/State"}}
    exactPrefix: {name: prefix, in: query, description: Only this prefix, schema: {type: string}}
    within: {name: within, in: query, description: This prefix and its more-specifics, schema: {type: string}}
    covering: {name: covering, in: query, description: The prefixes that contain this address or prefix, schema: {type: string}}
    as: {name: as, in: query, description: An AS anywhere in the path, schema: {type: string}}
    origin: {name: origin, in: query, description: The origin AS, schema: {type: string}}
    steered: {name: steered, in: query, description: Only the prefixes that were seen to move, schema: {type: boolean, enum: [true]}}
    view:
      name: view
      in: query
      description: The default is the view that is checked
      schema: {type: string, enum: [pre, post, out-pre, out-post, loc, all]}
    since: {name: since, in: query, description: "A time with a zone, or like -2h", schema: {type: string}}
    until: {name: until, in: query, description: "A time with a zone, or like -2h", schema: {type: string}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}}
    note: {name: note, in: query, schema: {type: string, maxLength: 200}}

  responses:
    refusal:
      description: >-
        400 a bad request or parameter; 401 no token; 403 the Host, the Origin, or a token that can only read;
        404 no such call, route or record; 405 the method; 408 too slow a request; 413 too large a body;
        429 and 503 a limit, a stalled agent, or a journal that cannot be used
      content:
        application/json:
          schema: {type: object, required: [error], properties: {error: {type: string}}}

  schemas:
    State: {type: string, enum: [notrequested, pending, valid, invalid]}
    Grade: {type: string, enum: [low, medium, high]}
    PeerKind: {type: string, enum: [neighbor, self, loc-rib]}
    TimeOrNull: {type: [string, "null"], format: date-time}
    Sentences: {type: array, items: {type: string}}
    Counts: {type: object, additionalProperties: {type: integer}}
    JournalWarning: {type: string, description: Only while the journal cannot be written}
    Verdicts:
      type: object
      required: [notrequested, pending, valid, invalid]
      properties:
        notrequested: {type: integer}
        pending: {type: integer}
        valid: {type: integer}
        invalid: {type: integer}
    Ready: {type: object, required: [ready], properties: {ready: {type: boolean}}}
    Health:
      type: object
      required: [status]
      properties:
        status: {type: string, enum: [ok, warning, alarm, stalled]}
    Pause:
      type: object
      required: [paused]
      properties:
        paused: {type: boolean}
        warning: {type: [string, "null"], description: Why it would not outlast a restart}

    Status:
      type: object
      required: [version, paused, routes, verdicts, routers, alarms, problems]
      properties:
        version: {type: string}
        startedAt: {type: string, format: date-time}
        configuredAt: {type: string, format: date-time, description: When the configuration was last loaded}
        tokenFile: {type: string}
        paused: {type: boolean}
        steered: {type: integer, description: Prefixes that were seen to move}
        steering:
          type: object
          properties:
            wanted: {type: integer, description: "Prefixes with a cause to move: under way, confirmed, stuck or declined"}
            confirmed: {type: integer}
            stuck: {type: integer}
            declined: {type: integer}
        routes: {type: integer, description: Paths in the checked view}
        verdicts: {$ref: "#/components/schemas/Verdicts"}
        policy:
          type: object
          properties:
            pending: {type: string}
            invalid: {type: string}
        routers: {type: array, items: {$ref: "#/components/schemas/Router"}}
        alarms: {$ref: "#/components/schemas/Sentences"}
        problems: {$ref: "#/components/schemas/Sentences"}
        prober:
          type: object
          properties:
            enabled: {type: boolean}
            method: {type: string, enum: [ping, tls, quic]}
            sent: {type: integer}
            inFlight: {type: integer}
            queued: {type: integer}
            egresses: {type: integer}
        rpki:
          type: object
          properties:
            ready: {type: boolean}
            vrps: {type: integer}
            aspas: {type: integer}
            routerKeys: {type: integer}
            rpvs: {type: integer}
            validatedAt: {$ref: "#/components/schemas/TimeOrNull"}
            sources:
              type: array
              items:
                type: object
                properties:
                  name: {type: string}
                  inUse: {type: boolean}
                  vrps: {type: integer}
                  builtAt: {$ref: "#/components/schemas/TimeOrNull"}
                  problem: {type: [string, "null"]}
        incidents:
          type: object
          properties:
            open: {type: integer}
            unacknowledged: {type: integer, description: Of those that are open}
        journal:
          type: [object, "null"]
          properties:
            bytes: {type: integer}
            queued: {type: integer}
            dropped: {type: integer}
        traceback:
          type: [object, "null"]
          description: Each role that is on
          additionalProperties:
            type: object
            properties:
              running: {type: boolean}
              packets: {type: integer}
              counts: {$ref: "#/components/schemas/Counts"}
              lastError: {type: [string, "null"]}
              flows: {type: integer}
              alerts: {type: integer}
              alertsOverLimit: {type: integer}

    Router:
      type: object
      required: [name, kind, asn, connected, routes, verdicts]
      properties:
        name: {type: string}
        kind: {type: string, enum: [frr, bird, other]}
        address: {type: string}
        asn: {type: integer}
        software: {type: [string, "null"], description: What the router says of itself}
        connected: {type: boolean}
        neighborsUp: {type: integer}
        routes: {type: integer}
        staleRoutes: {type: integer}
        input: {type: string, enum: [bmp, bgp]}
        steered: {type: integer}
        steering:
          type: object
          properties:
            way: {type: string, enum: ["off", kernel, bgp, feed]}
            wanted: {type: integer}
            confirmed: {type: integer}
            stuck: {type: integer}
            declined: {type: integer}
            retries: {type: integer, description: "Moves that were not seen to happen, and were tried again"}
            unchecked: {type: [string, "null"], description: "What is taken on trust, and why"}
        overrides: {type: integer}
        alerts: {type: integer, description: How many stand}
        verdicts: {$ref: "#/components/schemas/Verdicts"}
        model:
          type: object
          properties:
            ases: {type: integer}
            links: {type: integer}
            core: {type: integer}
            owners: {type: integer}
            learning: {type: boolean, description: In the first learning period}
            learningSecondsLeft: {type: integer}
        bmp:
          type: [object, "null"]
          properties:
            connections: {type: integer}
            messages: {type: integer}
            badMessages: {type: integer}
            lastError: {type: [string, "null"], description: "The latest, however old"}
        bgp:
          type: [object, "null"]
          properties:
            state: {type: string}
            advertised: {type: integer}
            queued: {type: integer}
            updatesSent: {type: integer}
            updatesReceived: {type: integer}
            lastError: {type: [string, "null"]}
        refresh:
          type: [object, "null"]
          properties:
            runs: {type: integer}
            failures: {type: integer}
            waiting: {type: integer, description: Neighbours}
            lastError: {type: [string, "null"], description: Until that refresh succeeds}
        rtr:
          type: [object, "null"]
          properties:
            listen: {type: string}
            served: {type: boolean, description: False while the router is told that there is no data}
            serial: {type: integer}
            records: {type: integer}
            queued: {type: integer}
            lastError: {type: [string, "null"]}
            clients:
              type: array
              items:
                type: object
                properties:
                  address: {type: string}
                  version: {type: integer, description: -1 until its first query}
                  serial: {type: integer, description: -1 until it has been sent data}
        attestation:
          type: [object, "null"]
          properties:
            signing:
              type: [object, "null"]
              properties:
                connections: {type: integer}
                batches: {type: integer}
                dropped: {type: integer}
                refused: {type: integer}
                lastError: {type: [string, "null"]}
            exports:
              type: array
              items:
                type: object
                properties:
                  to: {type: array, items: {type: integer}}
                  passed: {type: integer}
                  violations: {type: integer}
                  complete: {type: boolean}
            fetch:
              type: array
              items:
                type: object
                properties:
                  asn: {type: integer}
                  from: {type: string}
                  problem: {type: [string, "null"]}
                  complete: {type: boolean}
                  confirmedAt: {$ref: "#/components/schemas/TimeOrNull"}
                  prefixes: {type: integer}
                  forged: {type: integer}
                  batches: {type: integer}
                  dropped: {type: integer}

    Peer:
      type: object
      required: [router, peer, peerAs, peerKind, distinguisher]
      properties:
        router: {type: string}
        peer: {type: string}
        peerAs: {type: integer}
        peerKind: {$ref: "#/components/schemas/PeerKind"}
        distinguisher: {type: string, description: '"0" outside a VRF'}

    Session:
      allOf:
        - $ref: "#/components/schemas/Peer"
        - type: object
          required: [state, routes, verdicts]
          properties:
            state: {type: string, enum: [up, down]}
            downReason: {type: [string, "null"]}
            checkedView: {type: [string, "null"]}
            routes: {type: integer}
            views: {$ref: "#/components/schemas/Counts"}
            verdicts: {$ref: "#/components/schemas/Verdicts"}
            probes:
              type: [object, "null"]
              description: The latest 100 at most, within five minutes of the newest
              properties:
                count: {type: integer}
                failed: {type: integer}
                medianMs: {type: [number, "null"]}
                p95Ms: {type: [number, "null"]}
                lastAt: {type: string, format: date-time}

    Finding:
      type: object
      required: [kind, grade, suspect, detail]
      properties:
        kind: {type: string}
        grade: {$ref: "#/components/schemas/Grade"}
        suspect: {type: integer, description: An AS}
        detail: {type: string}

    Path:
      description: Only a checked path has `source`, `validator`, `since` and `rttMs`.
      allOf:
        - $ref: "#/components/schemas/Peer"
        - type: object
          required: [view, prefix, pathId, asPath, nextHop, state, reason, rov, aspa]
          properties:
            view: {type: string, enum: [pre, post, out-pre, out-post, loc]}
            prefix: {type: string}
            pathId: {type: integer, description: 0 if none}
            asPath: {type: string}
            nextHop: {type: [string, "null"]}
            state: {$ref: "#/components/schemas/State"}
            reason: {type: string}
            stale: {type: boolean, description: Not resent since the router's connection was lost}
            inUse: {type: [boolean, "null"], description: Whether traffic takes it; null if that is not seen}
            rov: {type: string, enum: [valid, invalid, notfound]}
            aspa: {type: string, enum: [valid, invalid, unknown, unchecked]}
            attestation: {type: string, enum: [attested, partial, unattested, forged]}
            alerts:
              type: array
              items:
                allOf:
                  - $ref: "#/components/schemas/Finding"
                  - {type: object, properties: {enforced: {type: boolean}}}
            communities: {type: array, items: {type: string}}
            largeCommunities: {type: array, items: {type: string}}
            source: {type: string, enum: [rpv, community, target]}
            validator: {type: string}
            since: {type: string, format: date-time}
            rttMs: {type: [number, "null"]}

    ExplainedPath:
      allOf:
        - $ref: "#/components/schemas/Path"
        - type: object
          required: [probes, told]
          properties:
            med: {type: [integer, "null"]}
            localPref: {type: [integer, "null"]}
            aspaDetail: {type: [string, "null"]}
            attestationDetail: {type: string}
            egress: {type: string}
            nextProbeAt: {$ref: "#/components/schemas/TimeOrNull", description: Null during a probe}
            probes:
              type: array
              items:
                type: object
                properties:
                  at: {type: string, format: date-time}
                  outcome: {type: string, enum: [reached, unreachable, wrong-identity, local-error]}
                  detail: {type: string}
                  rttMs: {type: [number, "null"]}
            told:
              type: object
              properties:
                rtr: {type: [string, "null"], description: "valid, invalid or notfound; on BIRD, a verdict's state or preferred"}
                why: {type: [string, "null"]}
                steered: {type: boolean, description: Traffic was seen to move to it}
                steeredSince: {$ref: "#/components/schemas/TimeOrNull"}
                steering: {type: [string, "null"], description: Why it is steered to or is not}

    Evidence:
      allOf:
        - $ref: "#/components/schemas/Finding"
        - type: object
          properties:
            router: {type: string}
            prefix: {type: string}
            asPath: {type: string}

    Snapshot:
      type: object
      required: [router, at, occasion, paths]
      properties:
        router: {type: string}
        at: {$ref: "#/components/schemas/TimeOrNull"}
        occasion: {type: [string, "null"], enum: [before, change, last, null], description: "Before an alert, at a change, or the last one of the prefix"}
        paths: {type: array, items: {$ref: "#/components/schemas/ExplainedPath"}}
        basis: {type: string, enum: [recorded, later, none, ended, gap, unconfirmed], description: Only with `at`}
        note: {type: [string, "null"], description: Only with `at`}

    Incident:
      type: object
      required: [id, kind, suspect, grade, state, title, openedAt]
      properties:
        id: {type: integer}
        kind: {type: string}
        suspect: {type: integer, description: An AS}
        grade: {$ref: "#/components/schemas/Grade"}
        state: {type: string, enum: [open, closed]}
        title: {type: string}
        detail: {type: string}
        openedAt: {type: string, format: date-time}
        changedAt: {type: string, format: date-time}
        closedAt: {$ref: "#/components/schemas/TimeOrNull"}
        prefixes: {type: integer, description: Their number}
        activeAlerts: {type: integer}
        examples: {type: array, items: {type: string}}
        routers: {type: array, items: {type: string}}
        acknowledgedAt: {$ref: "#/components/schemas/TimeOrNull"}
        note: {type: [string, "null"]}

    Alert:
      type: object
      required: [id, kind, grade, state, router, prefix]
      properties:
        id: {type: integer}
        kind: {type: string}
        grade: {$ref: "#/components/schemas/Grade"}
        state: {type: string, enum: [standing, cleared, unconfirmed], description: "unconfirmed: it stood when an earlier run ended"}
        router: {type: string}
        prefix: {type: string}
        covering: {type: [string, "null"]}
        peer: {type: [string, "null"]}
        peerAs: {type: integer}
        peerKind: {type: [string, "null"]}
        distinguisher: {type: [string, "null"]}
        pathId: {type: integer}
        asPath: {type: string}
        detail: {type: string}
        enforced: {type: boolean}
        raisedAt: {type: string, format: date-time}
        clearedAt: {$ref: "#/components/schemas/TimeOrNull"}

    TreeNode:
      type: object
      required: [asn, children]
      properties:
        asn: {type: integer}
        messages: {type: integer}
        authenticated: {type: integer}
        backLinks: {type: array, items: {type: integer}}
        sources: {type: array, items: {type: string}}
        children: {type: array, items: {$ref: "#/components/schemas/TreeNode"}}
