# House rules for OpenAPI 3 and Swagger 2 descriptions. The OpenAPI schema checks their structure; these go further.
# What stands behind a `$ref` is taken to be right.
rules:
  success-response:
    files: &files "**/*.{yaml,yml,json}"
    when: &openapi (openapi or swagger) and info
    each: &operations /paths/*[starts-with(name(), '/')]/*[matches(name(), '^(get|put|post|delete|options|head|patch|trace)$') and not($ref)]
    require: responses/*[matches(name(), '^([23]([0-9][0-9]|XX)|101|[$]ref)$')]
    message: This operation does not say what it returns when it succeeds. Add a 2xx or 3xx response.
    severity: warning
    examples:
      valid:
        - "{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { responses: { '200': {} } } } } }"
        - "{ openapi: 3.1.0, info: {}, paths: { /pets: { parameters: [], get: { responses: { 3XX: {} } } } } }"
        - "{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { $ref: get.yaml }, put: { responses: { $ref: put.yaml } } } } }"
        - "{ paths: { /pets: { get: {} } } }"
      invalid:
        - "{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { responses: { '404': {}, default: {} } } } } }"
        - "{ swagger: '2.0', info: {}, paths: { /pets: { post: {} } } }"

  operation-id:
    files: *files
    when: *openapi
    each: *operations
    require: operationId
    message: Give this operation an `operationId`. Generated clients name their methods after it.
    severity: warning
    examples:
      valid: ["{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { operationId: listPets } } } }"]
      invalid: ["{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { summary: List pets } } } }"]

  unique-operation-id:
    files: *files
    when: *openapi
    unique: /paths/*/*/operationId | /webhooks/*/*/operationId
    message: Another operation has the id `{value}`. Give each operation its own.
    examples:
      valid: ["{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { operationId: list }, post: { operationId: add } } } }"]
      invalid: ["{ openapi: 3.1.0, info: {}, paths: { /a: { get: { operationId: list } }, /b: { get: { operationId: list } } } }"]

  operation-summary:
    files: *files
    when: *openapi
    each: *operations
    require: (summary | description)[normalize-space(.) != '' or $ref]
    message: Say what this operation does, in a `summary` or a `description`.
    severity: warning
    examples:
      valid: ["{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { summary: List pets } } } }"]
      invalid:
        - "{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { operationId: listPets } } } }"
        - "{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { summary: '' } } } }"

  no-get-body:
    files: *files
    when: *openapi
    forbid: /paths/*/(get | head)/(requestBody | parameters/*/in[. = 'body' or . = 'formData'])
    message: Clients and proxies may drop the body of a GET or HEAD request. Use query parameters, or make this a POST.
    severity: warning
    examples:
      valid: ["{ openapi: 3.1.0, info: {}, paths: { /pets: { post: { requestBody: {} } } } }"]
      invalid:
        - "{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { requestBody: {} } } } }"
        - "{ swagger: '2.0', info: {}, paths: { /pets: { get: { parameters: [{ name: pet, in: body }] } } } }"

  no-content-body:
    files: *files
    when: *openapi
    forbid: /paths/*/*/responses/*[name() = '204' or name() = '304']/(content | schema)[*]
    message: A 204 or 304 response has no body. Remove `{name}`, or use another status.
    severity: warning
    examples:
      valid: ["{ openapi: 3.1.0, info: {}, paths: { /pets: { delete: { responses: { '204': { content: {} } } } } } }"]
      invalid:
        - "{ openapi: 3.1.0, info: {}, paths: { /pets: { delete: { responses: { '204': { content: { text/plain: {} } } } } } } }"
        - "{ swagger: '2.0', info: {}, paths: { /pets: { delete: { responses: { 204: { schema: { type: string } } } } } } }"

  no-trailing-slash:
    files: *files
    when: *openapi
    forbid: /paths/*[matches(name(), '^/.*/$')]
    message: Remove the slash at the end of this path. Servers differ on whether it names the same resource.
    severity: warning
    examples:
      valid: ["{ openapi: 3.1.0, info: {}, paths: { /: {}, /pets: {} } }"]
      invalid: ["{ openapi: 3.1.0, info: {}, paths: { /pets/: {} } }"]

  no-query-in-path:
    files: *files
    when: *openapi
    forbid: /paths/*[matches(name(), '^/.*[?]')]
    message: "A path cannot hold a query string. Declare what follows the `?` as parameters with `in: query`."
    severity: warning
    examples:
      valid: ["{ openapi: 3.1.0, info: {}, paths: { /pets: {} } }"]
      invalid: ["{ openapi: 3.1.0, info: {}, paths: { '/pets?kind=cat': {} } }"]

  path-parameters:
    files: *files
    when: *openapi
    each: /paths/*[matches(name(), '^/.*[{].+[}]')]/*[matches(name(), '^(get|put|post|delete|options|head|patch|trace)$') and not($ref)]
    require: (parameters | ../parameters)/*[in = 'path' or $ref or self::$ref]
    message: "This operation's path has a `{…}` part that no parameter describes. Add a parameter with `in: path`."
    examples:
      valid:
        - "{ openapi: 3.1.0, info: {}, paths: { '/pets/{id}': { get: { parameters: [{ name: id, in: path }] } } } }"
        - "{ openapi: 3.1.0, info: {}, paths: { '/pets/{id}': { parameters: [{ $ref: '#/id' }], get: {} } } }"
      invalid: ["{ openapi: 3.1.0, info: {}, paths: { '/pets/{id}': { get: { parameters: [{ name: id, in: query }] } } } }"]

  declared-tags:
    files: *files
    when: (openapi or swagger) and info and tags/*
    each: /paths/*/*/tags/*
    refers-to: /tags/*/name
    message: The tag `{value}` is not in the top-level `tags`. Add it there, or correct it.
    severity: warning
    examples:
      valid:
        - "{ openapi: 3.1.0, info: {}, tags: [{ name: pets }], paths: { /pets: { get: { tags: [pets] } } } }"
        - "{ openapi: 3.1.0, info: {}, paths: { /pets: { get: { tags: [pets] } } } }"
      invalid: ["{ openapi: 3.1.0, info: {}, tags: [{ name: pets }], paths: { /pets: { get: { tags: [pet] } } } }"]

  https-servers:
    files: *files
    when: *openapi
    forbid: >-
      /servers/*/url[matches(., '^http://') and not(matches(., '^http://(localhost|127[.]0[.]0[.]1|\[::1\])([:/]|$)'))] |
      /schemes/*[. = 'http' and /host[not(matches(., '^(localhost|127[.]0[.]0[.]1|\[::1\])(:|$)'))]]
    message: Credentials sent to this server travel in the clear. Use `https`.
    severity: warning
    examples:
      valid: ["{ openapi: 3.1.0, info: {}, servers: [{ url: 'https://example.com' }, { url: 'http://localhost:8080' }] }"]
      invalid:
        - "{ openapi: 3.1.0, info: {}, servers: [{ url: 'http://example.com' }] }"
        - "{ swagger: '2.0', info: {}, host: example.com, schemes: [http] }"

  defined-schemas:
    files: *files
    when: openapi and info
    # Below an `$id`, `#` is that schema, and an example's `$ref` is only data.
    each: //$ref[matches(., '^#/components/schemas/[\w.-]+$') and not(ancestor::*[$id or self::example or self::examples])]
    refers-to: concat('#/components/schemas/', /components/schemas/*/name())
    message: There is no `{value}`. Correct this reference, or define the schema.
    examples:
      valid: ["{ openapi: 3.1.0, info: {}, components: { schemas: { Pet: {}, Pets: { items: { $ref: '#/components/schemas/Pet' } } } } }"]
      invalid: ["{ openapi: 3.1.0, info: {}, components: { schemas: { Pets: { items: { $ref: '#/components/schemas/Pet' } } } } }"]
