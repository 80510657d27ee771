openapi: 3.1.0
info:
  title: Burnbook
  version: "1"
  description: Emissions from burning vegetation, with every number traceable to its source.
security: [{}, {token: []}]

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: Needed where the server has an access token.}
  parameters:
    pack: {name: pack, in: query, description: A pack to apply; a later one wins., schema: &packs {type: array, items: {type: string}, maxItems: 20}}
    name: {name: name, in: path, required: true, schema: {type: string}, example: national}
    offset: {name: offset, in: query, schema: {type: integer, minimum: 0}}
    count: {name: count, in: query, schema: {type: integer, minimum: 1, maximum: 1000}}
    prefer: {name: Prefer, in: header, description: "With respond-async, long work is answered at once by a job to poll.", schema: {enum: [respond-async]}}
  responses:
    Job:
      description: The job, whose address is in Location.
      content: {application/json: {schema: {$ref: "#/components/schemas/Job"}}}
    Error:
      description: The request is refused.
      content: {application/json: {schema: {$ref: "#/components/schemas/Errors"}}}
  # The schemas of requests use anchors and no $ref, so that each stands alone.
  schemas:
    Evaluation:
      type: object
      required: [method, inputs]
      additionalProperties: false
      properties:
        method: &method {type: string, examples: [emep-11b/tier2]}
        inputs: &inputs
          description: A bare number is in the input's declared unit; text may carry its own.
          type: object
          additionalProperties: {type: [number, string, boolean, "null"]}
          examples: [{area: 12 km2, biome: boreal}]
        packs: *packs
        trace: {type: boolean}
        uncertainty: &uncertainty
          type: [boolean, object]
          additionalProperties: false
          properties:
            approach: {enum: [monte-carlo, propagation]}
            draws: {type: integer, minimum: 100, maximum: 100000}
            seed: {type: integer, minimum: 0}
            activity: {type: object, additionalProperties: {type: string}, examples: [{area: 20%}]}
    Batch:
      type: object
      required: [method, rows]
      additionalProperties: false
      properties:
        method: *method
        rows: {type: array, items: *inputs, maxItems: 10000}
        packs: *packs
    RunOptions:
      type: object
      required: [name, method]
      additionalProperties: false
      properties:
        name: {type: string, examples: [fires-2021]}
        method: *method
        packs: *packs
        mapping: {type: object, x-schema: mapping}
        skip_invalid: {type: boolean}
        uncertainty: *uncertainty
    BuildOptions:
      type: object
      required: [name, inventory]
      additionalProperties: false
      properties:
        name: {type: string, examples: [submission-2025]}
        inventory:
          type: object
          description: As in the schema inventory-file. It names uploaded files, the workspace's packs, and a build as previous.
    Build:
      type: object
      required: [name, inventory, series, trends, findings, warnings, manifest]
      properties:
        name: {type: string}
        inventory: {type: string}
        series: {type: array, items: {type: object, required: [source, method, year, totals]}}
        trends: {type: array, items: {type: object, required: [source, method, output, from, to, change, low, high]}}
        findings: {type: array, items: {type: object, required: [code, message]}}
        warnings: {type: array, items: {type: object, required: [code, message]}}
        manifest: {type: object, x-schema: build}
    PackToSave:
      type: object
      required: [pack, version]
      additionalProperties: false
      properties:
        # Linked here, that schema is too large for tools that generate requests.
        pack: {type: object, description: "As in the schema pack-file, below."}
        version: {type: [string, "null"], description: "The version that is replaced, or null for a new pack."}
    Problem:
      type: object
      required: [code, message]
      properties:
        code: {type: string, description: "The kind of fault, which never changes."}
        message: {type: string, description: The cause.}
        cure: {type: string}
        field: {type: string, description: The input or the key at fault.}
        file: {type: string}
        sheet: {type: string}
        cell: {type: string}
        line: {type: integer}
        row: {type: integer}
    Errors:
      type: object
      required: [errors]
      properties: {errors: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Problem"}}}
    Figures:
      description: By output, a number with its unit, or a notation key with its reason.
      type: object
      additionalProperties:
        type: object
        required: [value]
        properties:
          value: {type: [number, "null"]}
          unit: {type: string}
          low: {type: number}
          high: {type: number}
          notation: {enum: [NE, C, NA, "NO", IE]}
          reason: {type: string}
          rows_not_estimated: {type: integer}
          basis: {type: string}
          coverage: {type: number}
          coverage_of: {type: string}
          methods: {type: object, additionalProperties: {type: number}}
          without_interval: {type: array, items: {type: string}}
          share_without_interval: {type: number}
    Warnings:
      type: array
      items: {type: object, required: [code, message], properties: {code: {type: string}, message: {type: string}}}
    Result:
      type: object
      required: [method, outputs, warnings]
      properties:
        method: {type: string}
        outputs: {$ref: "#/components/schemas/Figures"}
        warnings: {$ref: "#/components/schemas/Warnings"}
        packs: {type: array, items: {type: string}}
        uncertainty: {type: object, description: "The options, and what drives each interval."}
        trace: {type: object, x-schema: trace}
    Run:
      type: object
      required: [name, method, rows, totals, groups, warnings, counts, manifest]
      properties:
        name: {type: string}
        method: {type: string}
        rows: {type: integer}
        activity: &activity
          type: object
          description: The sum of the main amount that was read.
          properties: {input: {type: string}, value: {type: number}, unit: {type: string}}
        other_activity: {type: array, items: *activity}
        totals: {$ref: "#/components/schemas/Figures"}
        groups:
          type: array
          items: {type: object, properties: {by: {type: object}, rows: {type: integer}, activity: *activity, totals: {$ref: "#/components/schemas/Figures"}}}
        warnings: {$ref: "#/components/schemas/Warnings"}
        changes: {type: array, items: {type: object, required: [pack, name, rows, share, share_of]}}
        counts: {type: object, additionalProperties: {type: integer}}
        manifest: {type: object, x-schema: run}
    Pack:
      type: object
      required: [name, version]
      properties:
        name: {type: string}
        version: {type: [string, "null"], description: Null for a plugin's pack.}
        pack: {type: object, x-schema: pack}
    Job:
      type: object
      required: [job, state, rows]
      properties:
        job: {type: string}
        state: {enum: [waiting, running, done, failed, cancelled]}
        rows: {type: integer, description: Read so far by a run.}
        result: {type: string, description: "The address of the answer, which may itself be a refusal."}
        errors: {type: array, items: {$ref: "#/components/schemas/Problem"}}

paths:
  /methods:
    get:
      operationId: listMethods
      summary: Every method
      parameters: [{$ref: "#/components/parameters/pack"}]
      responses:
        "200":
          description: Their names and titles.
          content:
            application/json:
              schema:
                type: object
                required: [methods]
                properties: {methods: {type: array, items: {type: object, properties: {method: {type: string}, title: {type: string}}}}}
        default: &error {$ref: "#/components/responses/Error"}
  /methods/{ruleset}/{method}:
    get:
      operationId: describeMethod
      summary: A method's inputs, outputs, steps, factors and errata
      parameters:
        - {name: ruleset, in: path, required: true, schema: {type: string}, example: emep-11b}
        - {name: method, in: path, required: true, schema: {type: string}, example: tier2}
        - $ref: "#/components/parameters/pack"
      responses:
        "200":
          description: What `burnbook show --json` prints.
          content: {application/json: {schema: {type: object, required: [method, inputs, outputs, steps, tables, errata]}}}
        default: *error
  /factors:
    get:
      operationId: searchFactors
      summary: The factors whose names, titles or citations have every word of q
      parameters:
        - {name: q, in: query, schema: {type: string}, example: boreal CO}
        - {name: ruleset, in: query, schema: {type: array, items: {type: string}}}
        - $ref: "#/components/parameters/pack"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/count"
      responses:
        "200":
          description: Each cell with its value, unit, interval and source.
          content:
            application/json:
              schema:
                type: object
                required: [total, factors]
                properties:
                  total: {type: integer}
                  factors: {type: array, items: {type: object, required: [ruleset, table, name, row, column, value, source]}}
        default: *error
  /packs:
    get:
      operationId: listPacks
      summary: The packs of the workspace and of plugins
      responses:
        "200":
          description: Their names and versions.
          content:
            application/json:
              schema: {type: object, required: [packs], properties: {packs: {type: array, items: {$ref: "#/components/schemas/Pack"}}}}
        default: *error
  /packs/{name}:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getPack
      summary: A pack, with its version
      responses: &pack
        "200": {description: The pack., content: {application/json: {schema: {$ref: "#/components/schemas/Pack"}}}}
        default: *error
    put:
      operationId: savePack
      summary: Save a pack; 409 if it is no longer at the given version
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/PackToSave"}}}}
      responses: *pack
  /evaluate:
    post:
      operationId: evaluate
      summary: Evaluate one record
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Evaluation"}}}}
      parameters: [{$ref: "#/components/parameters/prefer"}]
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "200": &result {description: The result., content: {application/json: {schema: {$ref: "#/components/schemas/Result"}}}}
        default: *error
  /batches:
    post:
      operationId: evaluateBatch
      summary: Evaluate many records; any faults are all given, each with its row
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}}
      parameters: [{$ref: "#/components/parameters/prefer"}]
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "200":
          description: A result for each row, in order.
          content:
            application/json:
              schema: {type: object, required: [results], properties: {results: {type: array, items: {$ref: "#/components/schemas/Result"}}}}
        default: *error
  /runs:
    get:
      operationId: listRuns
      summary: The runs of the workspace, newest first
      responses:
        "200":
          description: Each with its name, method, time, hash and files.
          content:
            application/json:
              schema: {type: object, required: [runs], properties: {runs: {type: array, items: {type: object, required: [name]}}}}
        default: *error
    post:
      operationId: createRun
      summary: Run a method over uploaded files, and save the run
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file, options]
              properties:
                file: {type: array, minItems: 1, items: {type: string, format: binary}}
                options: {$ref: "#/components/schemas/RunOptions"}
            encoding: {options: {contentType: application/json}}
      parameters: [{$ref: "#/components/parameters/prefer"}]
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "201": &run {description: The run's totals., content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        default: *error
  /runs/{name}:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getRun
      summary: A run's totals and manifest
      responses: {"200": *run, default: *error}
  /runs/{name}/rows:
    get:
      operationId: listRows
      summary: A stretch of a run's rows; 100 by default
      parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/offset"}, {$ref: "#/components/parameters/count"}]
      responses:
        "200":
          description: Each row with its number, file, line, inputs and outputs.
          content:
            application/json:
              schema: {type: object, required: [total, rows], properties: {total: {type: integer}, rows: {type: array, items: {type: object}}}}
        default: *error
  /runs/{name}/rows/{row}:
    get:
      operationId: explainRow
      summary: One row's result, with its trace
      parameters: [{$ref: "#/components/parameters/name"}, {name: row, in: path, required: true, schema: {type: integer, minimum: 1}}]
      responses: {"200": *result, default: *error}
  /runs/{name}/explanation:
    get:
      operationId: explainTotals
      summary: How much of each total comes from each group, and rests on each factor
      parameters: [{$ref: "#/components/parameters/prefer"}, {$ref: "#/components/parameters/name"}, {name: output, in: query, schema: {type: array, items: {type: string}}}]
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "200": {description: What `burnbook explain --json` prints., content: {application/json: {schema: {type: object}}}}
        default: *error
  /runs/{name}/verification:
    get:
      operationId: verifyRun
      summary: Check a run's hashes, and recompute it
      parameters: [{$ref: "#/components/parameters/prefer"}, {$ref: "#/components/parameters/name"}]
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "200":
          description: The verdict.
          content:
            application/json:
              schema:
                type: object
                required: [verified, faults]
                properties: {verified: {type: boolean}, faults: {type: array, items: {$ref: "#/components/schemas/Problem"}}}
        default: *error
  /runs/{name}/diff/{new}:
    get:
      operationId: compareRuns
      summary: The change to a newer run, split into activity, factors and method
      parameters: [{$ref: "#/components/parameters/prefer"}, {$ref: "#/components/parameters/name"}, {name: new, in: path, required: true, schema: {type: string}}]
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "200": {description: What `burnbook diff --json` prints., content: {application/json: {schema: {type: object, required: [changes, totals]}}}}
        default: *error
  /runs/{name}/reports/{format}:
    get:
      operationId: downloadReport
      summary: A report, a table as CSV, the grid, or the whole folder as a zip
      parameters:
        - {$ref: "#/components/parameters/prefer"}
        - $ref: "#/components/parameters/name"
        - {name: format, in: path, required: true, schema: {enum: [nfr, crt, docx, html, xlsx, totals, rows, rejected, mapping, netcdf, grid-csv, folder]}}
        - {name: resolution, in: query, description: "Of a grid, in degrees.", schema: {type: number}}
        - {name: step, in: query, description: Of a grid., schema: {enum: [hour, day, month, year]}}
        - {name: timezone, in: query, description: "Of the rows' times, for a grid.", schema: {type: string}}
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "200": {description: The file., content: {"*/*": {schema: {type: string, format: binary}}}}
        default: *error
  /builds:
    get:
      operationId: listBuilds
      summary: The builds of the workspace, newest first
      responses:
        "200": {description: "Each with its name, inventory, time and hash.", content: {application/json: {schema: {type: object, required: [builds]}}}}
        default: *error
    post:
      operationId: createBuild
      summary: Build an inventory from uploaded files, and save the build
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file, options]
              properties:
                file: {type: array, minItems: 1, items: {type: string, format: binary}}
                options: {$ref: "#/components/schemas/BuildOptions"}
            encoding: {options: {contentType: application/json}}
      parameters: [{$ref: "#/components/parameters/prefer"}]
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "201": &build {description: What `burnbook build --json` prints., content: {application/json: {schema: {$ref: "#/components/schemas/Build"}}}}
        default: *error
  /builds/{name}:
    get:
      operationId: getBuild
      summary: A build's series, trends, findings and manifest
      parameters: [{$ref: "#/components/parameters/name"}]
      responses: {"200": *build, default: *error}
  /builds/{name}/explanation:
    get:
      operationId: explainBuild
      summary: What each total of each run rests on
      parameters: [{$ref: "#/components/parameters/prefer"}, {$ref: "#/components/parameters/name"}, {name: output, in: query, schema: {type: array, items: {type: string}}}]
      responses: &ofBuild
        "202": {$ref: "#/components/responses/Job"}
        "200": {description: What the command prints as JSON., content: {application/json: {schema: {type: object}}}}
        default: *error
  /builds/{name}/verification:
    get:
      operationId: verifyBuild
      summary: Check a build's hashes, and recompute it
      parameters: [{$ref: "#/components/parameters/prefer"}, {$ref: "#/components/parameters/name"}]
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "200": {description: The verdict., content: {application/json: {schema: {type: object, required: [verified, faults]}}}}
        default: *error
  /builds/{name}/diff/{new}:
    get:
      operationId: compareBuilds
      summary: The recalculation from one build to another
      parameters: [{$ref: "#/components/parameters/prefer"}, {$ref: "#/components/parameters/name"}, {name: new, in: path, required: true, schema: {type: string}}]
      responses: *ofBuild
  /builds/{name}/download:
    get:
      operationId: downloadBuild
      summary: One file of a build, or the whole as a zip
      parameters: [{$ref: "#/components/parameters/prefer"}, {$ref: "#/components/parameters/name"}, {name: file, in: query, description: "As its manifest lists it, such as crt/2023.xlsx.", schema: {type: string}}]
      responses:
        "202": {$ref: "#/components/responses/Job"}
        "200": {description: The file., content: {"*/*": {schema: {type: string, format: binary}}}}
        default: *error
  /jobs/{name}:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getJob
      summary: How far a job has come
      responses: &job {"200": {$ref: "#/components/responses/Job"}, default: *error}
    delete:
      operationId: cancelJob
      summary: Cancel a job
      responses: *job
  /jobs/{name}/result:
    get:
      operationId: getJobResult
      summary: The answer that the job's request would have had; 409 until there is one
      parameters: [{$ref: "#/components/parameters/name"}]
      responses:
        2XX: {description: The answer., content: {"*/*": {schema: {}}}}
        default: *error
