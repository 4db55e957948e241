openapi: 3.1.0
info:
  title: gpa
  version: '1'
  description: Flow of gas pumping units. Pressures are absolute unless a name says
    gauge.
paths:
  /api/v1/alerts/:
    get:
      operationId: alerts_list
      description: One for each episode, newest first.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - failed_job
          - inadequate
          - low_surge_margin
          - sensor_finding
          - service_soon
          - stale_data
          - wear_limit
        description: |-
          * `low_surge_margin` - Near surge
          * `wear_limit` - Service is due
          * `stale_data` - No new readings
          * `failed_job` - A job failed
          * `sensor_finding` - Sensor finding
          * `inadequate` - Readings disagree
          * `service_soon` - Service is near
      - in: query
        name: open
        schema:
          type: boolean
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: station
        schema:
          type: string
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - alerts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAlertList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/alerts/{id}/:
    get:
      operationId: alerts_retrieve
      description: One for each episode, newest first.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this alert.
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - alerts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alert'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/alerts/{id}/acknowledge/:
    post:
      operationId: alerts_acknowledge_create
      description: One for each episode, newest first.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this alert.
        required: true
      tags:
      - alerts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CommentRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alert'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/analyses/:
    get:
      operationId: analyses_list
      description: Analyses of units, newest first.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - control
          - fit
          - identification
          - linear
          - transient
        description: |-
          * `transient` - Transient
          * `linear` - Linear model
          * `control` - Pressure control
          * `identification` - Inertia from a log
          * `fit` - Fit a passport
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: station
        schema:
          type: string
      - in: query
        name: unit
        schema:
          type: number
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - analyses
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAnalysisListList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/analyses/{id}/:
    get:
      operationId: analyses_retrieve
      description: Analyses of units, newest first.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this analysis.
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - analyses
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/analyses/{id}/save/:
    post:
      operationId: analyses_save_create
      description: Put the fitted passport, or the identified inertia, into the station's
        file.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this analysis.
        required: true
      tags:
      - analyses
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SaveRequestRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/catalogue/:
    get:
      operationId: catalogue_retrieve
      description: Textbook `passports` and `drives`, as a station's file has them,
        with their `credit`.
      tags:
      - catalogue
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
      parameters:
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
  /api/v1/changes/:
    get:
      operationId: changes_list
      description: Who changed what, newest first. For administrators.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
        description: The first moment, included.
      - in: query
        name: station
        schema:
          type: string
      - in: query
        name: until
        schema:
          type: string
          format: date-time
        description: The last moment, excluded.
      - in: query
        name: user
        schema:
          type: string
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - changes
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedChangeList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/gaslib/:
    post:
      operationId: gaslib_create
      description: Store the file's `stations`, all or none. `notes` name what was
        left out or is unknown.
      tags:
      - gaslib
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/GasLibRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/jobs/:
    get:
      operationId: jobs_list
      description: Background work, newest first. An import's `result` is its report.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: state
        schema:
          type: array
          items:
            type: string
            enum:
            - done
            - failed
            - queued
            - running
        description: |-
          * `queued` - Queued
          * `running` - Running
          * `done` - Done
          * `failed` - Failed
        explode: true
        style: form
      - in: query
        name: station
        schema:
          type: string
      - in: query
        name: task
        schema:
          type: string
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - jobs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedJobList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/jobs/{id}/:
    get:
      operationId: jobs_retrieve
      description: Background work, newest first. An import's `result` is its report.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this job.
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - jobs
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/metrics/:
    get:
      operationId: metrics_retrieve
      description: In Prometheus's text format.
      tags:
      - metrics
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            text/plain:
              schema:
                type: string
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/passport-drafts/:
    post:
      operationId: passport_drafts_create
      description: Gives a `passport` and `warnings`. To store it, send it to a station's
        `passports/`.
      tags:
      - passport-drafts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DraftRequestRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/passports/:
    get:
      operationId: passports_list
      description: Every version ever stored, the corrected and withdrawn ones too.
        Estimates name them by `id`.
      parameters:
      - in: query
        name: code
        schema:
          type: string
      - in: query
        name: current
        schema:
          type: boolean
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: station
        schema:
          type: string
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - passports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedPassportVersionList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/passports/{id}/:
    get:
      operationId: passports_retrieve
      description: Every version ever stored, the corrected and withdrawn ones too.
        Estimates name them by `id`.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this passport version.
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - passports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PassportVersion'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/recipients/:
    get:
      operationId: recipients_list
      description: For administrators.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - recipients
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedRecipientList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    post:
      operationId: recipients_create
      description: For administrators.
      tags:
      - recipients
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecipientRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recipient'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/recipients/{id}/:
    delete:
      operationId: recipients_destroy
      description: For administrators.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this recipient.
        required: true
      tags:
      - recipients
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/:
    get:
      operationId: stations_list
      description: A station is read and written as its station file.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: simulated
        schema:
          type: boolean
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedStationList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    post:
      operationId: stations_create
      description: Create a station. Sending it again is harmless; a different one
        under a stored code gets 409.
      tags:
      - stations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StationSpecRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StationSpec'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StationSpec'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{code}/:
    get:
      operationId: stations_retrieve
      description: A station is read and written as its station file.
      parameters:
      - in: path
        name: code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StationSpec'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    put:
      operationId: stations_update
      description: Create or replace a station. The months that the change affects
        become stale.
      parameters:
      - in: path
        name: code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StationSpecRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StationSpec'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StationSpec'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{code}/passports/:
    post:
      operationId: stations_passports_create
      description: Add a passport version, or correct the one with the same `code`
        and `valid_from`.
      parameters:
      - in: path
        name: code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PassportDocumentRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StationSpec'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/barometer/:
    get:
      operationId: stations_barometer_list
      description: A station's barometer readings.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
        description: The first moment, included.
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      - in: query
        name: until
        schema:
          type: string
          format: date-time
        description: The last moment, excluded.
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedBarometerList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/gas-samples/:
    get:
      operationId: stations_gas_samples_list
      description: A station's gas samples. One that cannot be right is kept, but
        is not `usable`.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
        description: The first moment, included.
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      - in: query
        name: until
        schema:
          type: string
          format: date-time
        description: The last moment, excluded.
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedGasSampleList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/hindsight/:
    get:
      operationId: stations_hindsight_list
      description: What each day's regimes took on the model, and the least that their
        duties needed.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: first
        schema:
          type: string
          format: date
      - in: query
        name: last
        schema:
          type: string
          format: date
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedHindsightDayList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    post:
      operationId: stations_hindsight_create
      description: Compute these days now, or without any the 31 newest. Days that
        have not changed are left.
      parameters:
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HindsightRequestRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/imports/:
    get:
      operationId: stations_imports_list
      description: A station's imports, newest first.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedImportList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    post:
      operationId: stations_imports_create
      description: Queue the import of a readings file. The job at `Location` tells
        how it ended.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: The client's name for this import in the station. Other content
          under it gets 409.
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          headers:
            Idempotent-Replayed:
              schema:
                type: string
                enum:
                - 'false'
                - 'true'
              description: Whether the job is that of an earlier request.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/imports/{id}/:
    get:
      operationId: stations_imports_retrieve
      description: A station's imports, newest first.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this import.
        required: true
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Import'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/imports/{id}/file/:
    get:
      operationId: stations_imports_file_retrieve
      description: The original file.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this import.
        required: true
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/imports/{id}/undo/:
    post:
      operationId: stations_imports_undo_create
      description: Queue the taking back of what this import stored.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this import.
        required: true
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/imports/preview/:
    post:
      operationId: stations_imports_preview_create
      description: 'How the start of a file would be read: `columns`, `rows`, `warnings`,
        `error`. Stores nothing.'
      parameters:
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FileRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/readings/:
    post:
      operationId: stations_readings_create
      description: Queue the import of a batch, all rows or none. Sent again, it gets
        the same job.
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: The client's name for this import in the station. Other content
          under it gets 409.
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BatchRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          headers:
            Idempotent-Replayed:
              schema:
                type: string
                enum:
                - 'false'
                - 'true'
              description: Whether the job is that of an earlier request.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/recompute/:
    post:
      operationId: stations_recompute_create
      description: Queue the station's stale months and diagnoses now, rather than
        tonight.
      parameters:
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Queued'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/report/:
    get:
      operationId: stations_report_retrieve
      description: 'The monthly report: `totals`, `units`, `findings` and `savings`.'
      parameters:
      - in: query
        name: month
        schema:
          type: string
        description: YYYY-MM; by default the newest.
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - stations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/stations/{station_code}/studies/:
    post:
      operationId: stations_studies_create
      description: Queue a study; without `kind`, of the cheapest regime. Its result
        will be at `Location`.
      parameters:
      - in: path
        name: station_code
        schema:
          type: string
          pattern: ^[^/\x00]+$
        required: true
      tags:
      - stations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RequestDocumentRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Study'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/studies/:
    get:
      operationId: studies_list
      description: Studies, newest first. An optimum has a `result` early, and its
        explanation when `state` is done.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - empirical
          - optimum
          - schedule
          - what_if
        description: |-
          * `optimum` - Cheapest regime
          * `what_if` - What if
          * `schedule` - Schedule
          * `empirical` - From past regimes
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: station
        schema:
          type: string
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - studies
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedStudyListList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/studies/{id}/:
    get:
      operationId: studies_retrieve
      description: Studies, newest first. An optimum has a `result` early, and its
        explanation when `state` is done.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this study.
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - studies
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Study'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/tokens/:
    get:
      operationId: tokens_list
      description: Your own tokens. Deleting one revokes it.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - tokens
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedTokenList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/tokens/{id}/:
    delete:
      operationId: tokens_destroy
      description: Your own tokens. Deleting one revokes it.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this api token.
        required: true
      tags:
      - tokens
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/:
    get:
      operationId: units_list
      parameters:
      - in: query
        name: code
        schema:
          type: string
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: shop
        schema:
          type: string
      - in: query
        name: station
        schema:
          type: string
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedUnitList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{id}/:
    get:
      operationId: units_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this unit.
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Unit'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/analyses/:
    post:
      operationId: units_analyses_create
      description: Queue an analysis. Its result will be at `Location`.
      parameters:
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AnalysisDocumentRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/calculate/:
    post:
      operationId: units_calculate_create
      description: Estimate one set of readings, with the passport and gas of `time`
        or of now. Nothing is stored.
      parameters:
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReadingSetRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Estimate'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/calibration/:
    get:
      operationId: units_calibration_list
      description: The unit's factors on its passport, for each day with a measured
        flow. Empty without one.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
        description: The first moment, included.
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - in: query
        name: until
        schema:
          type: string
          format: date-time
        description: The last moment, excluded.
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCalibrationList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/condition/:
    get:
      operationId: units_condition_retrieve
      description: The unit's part of what `gpa diagnose` prints, with `computed`
        and `stale`.
      parameters:
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                additionalProperties: {}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    post:
      operationId: units_condition_create
      description: Choose the baseline and the interval of the features; the diagnosis
        is then made again.
      parameters:
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BaselineChoiceRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          description: No response body
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/estimates/:
    get:
      operationId: units_estimates_list
      description: 'A unit''s estimates: the columns of `gpa estimate`, and what each
        came from.'
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
        description: The first moment, included.
      - in: query
        name: status
        schema:
          type: array
          items:
            type: integer
            maximum: 32767
            minimum: 0
            enum:
            - bad_sensor
            - failed
            - inadequate
            - missing
            - ok
            - outside_limits
            - stopped
        description: |-
          * `ok` - ok
          * `inadequate` - inadequate
          * `outside_limits` - outside_limits
          * `stopped` - stopped
          * `missing` - missing
          * `bad_sensor` - bad_sensor
          * `failed` - failed
        explode: true
        style: form
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - in: query
        name: until
        schema:
          type: string
          format: date-time
        description: The last moment, excluded.
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedEstimateList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/events/:
    get:
      operationId: units_events_list
      description: A unit's maintenance log. An event of the same time and kind as
        a stored one replaces its note.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
        description: The first moment, included.
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - in: query
        name: until
        schema:
          type: string
          format: date-time
        description: The last moment, excluded.
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedEventList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    post:
      operationId: units_events_create
      description: A unit's maintenance log. An event of the same time and kind as
        a stored one replaces its note.
      parameters:
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EventRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Event'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/events/{id}/:
    delete:
      operationId: units_events_destroy
      description: A unit's maintenance log. An event of the same time and kind as
        a stored one replaces its note.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this maintenance event.
        required: true
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/findings/:
    get:
      operationId: units_findings_list
      description: The unit's sensor findings, oldest first.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedFindingList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/flow-tests/:
    get:
      operationId: units_flow_tests_list
      description: One-off measurements of flow, from which the unit is calibrated.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedFlowTestList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    post:
      operationId: units_flow_tests_create
      description: One-off measurements of flow, from which the unit is calibrated.
      parameters:
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FlowTestRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FlowTest'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/flow-tests/{id}/:
    delete:
      operationId: units_flow_tests_destroy
      description: One-off measurements of flow, from which the unit is calibrated.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this flow test.
        required: true
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/hourly/:
    get:
      operationId: units_hourly_list
      description: 'By the hour: rows of each status; mean and extremes of the flow
        and of the logged readings.'
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
        description: The first moment, included.
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - in: query
        name: until
        schema:
          type: string
          format: date-time
        description: The last moment, excluded.
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedHourlySummaryList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/performance/:
    get:
      operationId: units_performance_list
      description: The columns of `gpa performance`, computed from the unit's readings
        on request.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
        description: The first moment, included.
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - in: query
        name: until
        schema:
          type: string
          format: date-time
        description: The last moment, excluded.
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedPerformanceList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/readings/:
    get:
      operationId: units_readings_list
      description: A unit's readings. A pressure that was logged as gauge is given
        both so and as absolute.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: since
        schema:
          type: string
          format: date-time
        description: The first moment, included.
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - in: query
        name: until
        schema:
          type: string
          format: date-time
        description: The last moment, excluded.
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedReadingList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/rulings/:
    get:
      operationId: units_rulings_list
      description: Periods that are excluded by hand, or restored in spite of findings.
        Exclusion prevails.
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedRulingList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    post:
      operationId: units_rulings_create
      description: Periods that are excluded by hand, or restored in spite of findings.
        Exclusion prevails.
      parameters:
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      tags:
      - units
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RulingRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Ruling'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/units/{unit_id}/rulings/{id}/:
    delete:
      operationId: units_rulings_destroy
      description: Periods that are excluded by hand, or restored in spite of findings.
        Exclusion prevails.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this ruling.
        required: true
      - in: path
        name: unit_id
        schema:
          type: integer
        required: true
      tags:
      - units
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/users/:
    get:
      operationId: users_list
      description: For administrators. A user is never deleted, but made inactive.
      parameters:
      - in: query
        name: is_active
        schema:
          type: boolean
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: username
        schema:
          type: string
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedUserList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    post:
      operationId: users_create
      description: For administrators. A user is never deleted, but made inactive.
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewUserRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/users/{id}/:
    get:
      operationId: users_retrieve
      description: For administrators. A user is never deleted, but made inactive.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this user.
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
    patch:
      operationId: users_partial_update
      description: For administrators. A user is never deleted, but made inactive.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this user.
        required: true
      tags:
      - users
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedUserChangeRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/User'
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/users/{user_id}/tokens/:
    get:
      operationId: users_tokens_list
      description: A user's tokens, for administrators. Deleting one revokes it.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: path
        name: user_id
        schema:
          type: integer
        required: true
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedTokenList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/users/{user_id}/tokens/{id}/:
    delete:
      operationId: users_tokens_destroy
      description: A user's tokens, for administrators. Deleting one revokes it.
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        description: A unique integer value identifying this api token.
        required: true
      - in: path
        name: user_id
        schema:
          type: integer
        required: true
      tags:
      - users
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          $ref: '#/components/responses/Error'
  /api/v1/wear/:
    get:
      operationId: wear_list
      description: The diagnosed units, the most worn first.
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: station
        schema:
          type: string
      - $ref: '#/components/parameters/export'
      - $ref: '#/components/parameters/table'
      - $ref: '#/components/parameters/dialect'
      tags:
      - wear
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedWearList'
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          description: ''
        4XX:
          $ref: '#/components/responses/Error'
components:
  schemas:
    Alert:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        station:
          type:
          - string
          - 'null'
          readOnly: true
        unit:
          type:
          - string
          - 'null'
          readOnly: true
        acknowledged_by:
          type:
          - string
          - 'null'
        text:
          type: string
          readOnly: true
        kind:
          $ref: '#/components/schemas/AlertKindEnum'
        details: {}
        opened:
          type: string
          format: date-time
          readOnly: true
        closed:
          type:
          - string
          - 'null'
          format: date-time
        acknowledged:
          type:
          - string
          - 'null'
          format: date-time
        comment:
          type: string
      required:
      - acknowledged
      - acknowledged_by
      - closed
      - comment
      - details
      - id
      - kind
      - opened
      - station
      - text
      - unit
    AlertKindEnum:
      enum:
      - low_surge_margin
      - wear_limit
      - stale_data
      - failed_job
      - sensor_finding
      - inadequate
      - service_soon
      type: string
      description: |-
        * `low_surge_margin` - Near surge
        * `wear_limit` - Service is due
        * `stale_data` - No new readings
        * `failed_job` - A job failed
        * `sensor_finding` - Sensor finding
        * `inadequate` - Readings disagree
        * `service_soon` - Service is near
    Analysis:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        station:
          type: string
          readOnly: true
        unit:
          type: integer
        user:
          type:
          - string
          - 'null'
        created:
          type: string
          format: date-time
          readOnly: true
        kind:
          $ref: '#/components/schemas/AnalysisKindEnum'
        job:
          type:
          - integer
          - 'null'
        state:
          type: string
          description: 'As a job''s: queued, running, done or failed.'
        error:
          type:
          - string
          - 'null'
        request: {}
        saved:
          type:
          - string
          - 'null'
          format: date-time
          description: When its finding was put into the station's file.
        result:
          type:
          - object
          - 'null'
          additionalProperties: {}
          readOnly: true
          description: What the command of this kind prints.
        inputs: {}
      required:
      - created
      - error
      - id
      - inputs
      - job
      - kind
      - request
      - result
      - saved
      - state
      - station
      - unit
      - user
    AnalysisDocumentRequest:
      description: Any request, by its `kind`.
      discriminator:
        mapping:
          control: '#/components/schemas/ControlRequest'
          fit: '#/components/schemas/FitRequest'
          identification: '#/components/schemas/IdentificationRequest'
          linear: '#/components/schemas/LinearRequest'
          transient: '#/components/schemas/TransientRequest'
        propertyName: kind
      oneOf:
      - $ref: '#/components/schemas/TransientRequest'
      - $ref: '#/components/schemas/LinearRequest'
      - $ref: '#/components/schemas/ControlRequest'
      - $ref: '#/components/schemas/IdentificationRequest'
      - $ref: '#/components/schemas/FitRequest'
      title: AnalysisDocument
    AnalysisKindEnum:
      enum:
      - transient
      - linear
      - control
      - identification
      - fit
      type: string
      description: |-
        * `transient` - Transient
        * `linear` - Linear model
        * `control` - Pressure control
        * `identification` - Inertia from a log
        * `fit` - Fit a passport
    AnalysisList:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        station:
          type: string
          readOnly: true
        unit:
          type: integer
        user:
          type:
          - string
          - 'null'
        created:
          type: string
          format: date-time
          readOnly: true
        kind:
          $ref: '#/components/schemas/AnalysisKindEnum'
        job:
          type:
          - integer
          - 'null'
        state:
          type: string
          description: 'As a job''s: queued, running, done or failed.'
        error:
          type:
          - string
          - 'null'
        request: {}
        saved:
          type:
          - string
          - 'null'
          format: date-time
          description: When its finding was put into the station's file.
      required:
      - created
      - error
      - id
      - job
      - kind
      - request
      - saved
      - state
      - station
      - unit
      - user
    Barometer:
      type: object
      properties:
        time:
          type: string
          format: date-time
        p_atm_kpa:
          type: number
          format: double
      required:
      - p_atm_kpa
      - time
    BaselineChoiceRequest:
      additionalProperties: false
      description: An empty `baseline_month` is the first good month, or the first
        after an overhaul.
      properties:
        baseline_month:
          anyOf:
          - pattern: ^[0-9]{4}-(0[1-9]|1[0-2])$
            type: string
          - type: 'null'
          default: null
          title: Baseline Month
        feature_interval:
          allOf:
          - $ref: '#/components/schemas/FeatureIntervalEnum'
          default: overlap
          title: Feature Interval
      title: BaselineChoice
      type: object
    BatchRequest:
      additionalProperties: false
      description: With `replace`, stored values that differ are overwritten.
      properties:
        rows:
          items:
            $ref: '#/components/schemas/BatchRow'
          maxItems: 50000
          minItems: 1
          title: Rows
          type: array
        replace:
          default: false
          title: Replace
          type: boolean
      required:
      - rows
      title: Batch
      type: object
    BatchRow:
      additionalProperties: false
      description: A row of the clean form. Only the barometer and gas samples need
        no `unit`.
      properties:
        time:
          format: date-time
          title: Time
          type: string
        unit:
          anyOf:
          - maxLength: 64
            minLength: 1
            type: string
          - type: 'null'
          default: null
          title: Unit
        p_in_mpa:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: P In Mpa
        p_in_gauge_mpa:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: P In Gauge Mpa
        p_out_mpa:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: P Out Mpa
        p_out_gauge_mpa:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: P Out Gauge Mpa
        t_in_c:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: T In C
        t_out_c:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: T Out C
        speed_rpm:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Speed Rpm
        inlet_flow_m3_min:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Inlet Flow M3 Min
        flow_mmscmd:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Flow Mmscmd
        confuser_dp_kpa:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Confuser Dp Kpa
        fuel_m3_h:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Fuel M3 H
        t_air_c:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: T Air C
        p_atm_kpa:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: P Atm Kpa
        t_turbine_in_c:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: T Turbine In C
        t_exhaust_c:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: T Exhaust C
        methane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Methane Molpct
        nitrogen_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Nitrogen Molpct
        carbon_dioxide_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Carbon Dioxide Molpct
        ethane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Ethane Molpct
        propane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Propane Molpct
        isobutane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Isobutane Molpct
        n_butane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: N Butane Molpct
        isopentane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Isopentane Molpct
        n_pentane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: N Pentane Molpct
        hexane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Hexane Molpct
        heptane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Heptane Molpct
        octane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Octane Molpct
        nonane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Nonane Molpct
        decane_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Decane Molpct
        hydrogen_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Hydrogen Molpct
        oxygen_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Oxygen Molpct
        carbon_monoxide_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Carbon Monoxide Molpct
        water_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Water Molpct
        hydrogen_sulfide_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Hydrogen Sulfide Molpct
        helium_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Helium Molpct
        argon_molpct:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Argon Molpct
        density_std_kg_m3:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Density Std Kg M3
      required:
      - time
      title: BatchRow
      type: object
    BwrSpec:
      additionalProperties: false
      properties:
        model:
          const: bwr
          title: Model
          type: string
        density_std_kg_m3:
          maximum: 1.2
          minimum: 0.4
          title: Density Std Kg M3
          type: number
      required:
      - model
      - density_std_kg_m3
      title: BwrSpec
      type: object
    Calibration:
      type: object
      properties:
        time:
          type: string
          format: date-time
        passport_version:
          type: integer
        rows:
          type: integer
          maximum: 2147483647
          minimum: 0
        head_factor:
          type: number
          format: double
        efficiency_factor:
          type: number
          format: double
        flow_factor:
          type: number
          format: double
        head_sd:
          type: number
          format: double
        efficiency_sd:
          type: number
          format: double
        head_per_speed:
          type: number
          format: double
        head_per_kelvin:
          type: number
          format: double
      required:
      - efficiency_factor
      - efficiency_sd
      - flow_factor
      - head_factor
      - head_per_kelvin
      - head_per_speed
      - head_sd
      - passport_version
      - rows
      - time
    CatalogueSpec:
      additionalProperties: false
      properties:
        kind:
          const: catalogue
          default: catalogue
          title: Kind
          type: string
        name:
          maxLength: 64
          minLength: 1
          title: Name
          type: string
        code:
          anyOf:
          - maxLength: 64
            minLength: 1
            type: string
          - type: 'null'
          default: null
          title: Code
      required:
      - name
      title: CatalogueSpec
      type: object
    Change:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        time:
          type: string
          format: date-time
          readOnly: true
        user:
          type: string
          description: 'Empty: a command or the watched folder.'
          maxLength: 150
        station:
          type:
          - string
          - 'null'
          readOnly: true
        kind:
          type: string
          maxLength: 32
        subject:
          type: string
          maxLength: 500
        before: {}
        after: {}
      required:
      - after
      - before
      - id
      - kind
      - station
      - subject
      - time
      - user
    ChangeSpec:
      additionalProperties: false
      description: '`fuel` is a motor''s electric power too. With `over_s` 0 it is
        a step, and otherwise a ramp.'
      properties:
        input:
          allOf:
          - $ref: '#/components/schemas/InputEnum'
          title: Input
        percent:
          maximum: 100
          minimum: -100
          title: Percent
          type: number
        at_s:
          default: 0
          maximum: 86400
          minimum: 0
          title: At S
          type: number
        over_s:
          default: 0
          maximum: 86400
          minimum: 0
          title: Over S
          type: number
      required:
      - input
      - percent
      title: ChangeSpec
      type: object
    ColumnSpec:
      additionalProperties: false
      description: '`holds` is a role or a quantity. Without `uom` a quantity is in
        its clean column''s unit.'
      properties:
        holds:
          title: Holds
          type: string
        uom:
          anyOf:
          - maxLength: 200
            type: string
          - type: 'null'
          default: null
          title: Uom
        gauge:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          title: Gauge
        unit:
          anyOf:
          - maxLength: 64
            minLength: 1
            type: string
          - type: 'null'
          default: null
          title: Unit
      required:
      - holds
      title: ColumnSpec
      type: object
    CommentRequest:
      type: object
      properties:
        comment:
          type: string
          minLength: 1
          maxLength: 2000
      required:
      - comment
    ConditionEnum:
      enum:
      - diagnosed
      - factory
      type: string
    ConfigurationSpec:
      additionalProperties: false
      description: 'One way to run a shop: the units of each stage, all of which run.'
      properties:
        name:
          default: ''
          maxLength: 200
          title: Name
          type: string
        stages:
          items:
            items:
              maxLength: 64
              minLength: 1
              type: string
            minItems: 1
            type: array
          maxItems: 3
          minItems: 1
          title: Stages
          type: array
      required:
      - stages
      title: ConfigurationSpec
      type: object
    ControlRequest:
      additionalProperties: false
      description: '`max_gain` is in % of fuel for a % of pressure. `max_sensitivity`
        is Ms: lower is more robust.'
      properties:
        flow_mmscmd:
          exclusiveMinimum: 0
          maximum: 5000
          title: Flow Mmscmd
          type: number
        p_in_mpa:
          maximum: 50
          minimum: 0.1
          title: P In Mpa
          type: number
        t_in_c:
          maximum: 100
          minimum: -40
          title: T In C
          type: number
        speed_rpm:
          exclusiveMinimum: 0
          maximum: 100000
          title: Speed Rpm
          type: number
        t_air_c:
          default: 15
          maximum: 60
          minimum: -60
          title: T Air C
          type: number
        p_atm_kpa:
          anyOf:
          - maximum: 115.0
            minimum: 50.0
            type: number
          - type: 'null'
          default: null
          title: P Atm Kpa
        inertia_kg_m2:
          anyOf:
          - maximum: 1000000.0
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          title: Inertia Kg M2
        condition:
          allOf:
          - $ref: '#/components/schemas/ConditionEnum'
          default: diagnosed
          title: Condition
        t_turbine_in_c:
          anyOf:
          - maximum: 1500
            minimum: 100
            type: number
          - type: 'null'
          default: null
          title: T Turbine In C
        t_exhaust_c:
          anyOf:
          - maximum: 1500
            minimum: 100
            type: number
          - type: 'null'
          default: null
          title: T Exhaust C
        piping:
          anyOf:
          - $ref: '#/components/schemas/PipingSpec'
          - type: 'null'
          default: null
        kind:
          const: control
          default: control
          title: Kind
          type: string
        lag_s:
          default: 2
          maximum: 300
          minimum: 0.02
          title: Lag S
          type: number
        delay_s:
          default: 0.5
          maximum: 60
          minimum: 0.02
          title: Delay S
          type: number
        max_sensitivity:
          default: 1.4
          maximum: 2.5
          minimum: 1.1
          title: Max Sensitivity
          type: number
        max_gain:
          default: 10
          maximum: 200
          minimum: 0.1
          title: Max Gain
          type: number
      required:
      - flow_mmscmd
      - p_in_mpa
      - t_in_c
      - speed_rpm
      title: ControlRequest
      type: object
    CriterionEnum:
      enum:
      - regularity
      - bias
      type: string
    CurvesSpec:
      additionalProperties: false
      properties:
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        valid_from:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
          title: Valid From
        note:
          anyOf:
          - maxLength: 2000
            type: string
          - type: 'null'
          default: null
          title: Note
        nominal_speed_rpm:
          exclusiveMinimum: 0
          maximum: 1000000000000.0
          title: Nominal Speed Rpm
          type: number
        speed_range_rpm:
          maxItems: 2
          minItems: 2
          prefixItems:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          title: Speed Range Rpm
          type: array
        tolerance:
          $ref: '#/components/schemas/ToleranceSpec'
          default:
            head: 0.03
            efficiency: 0.02
        kind:
          const: curves
          title: Kind
          type: string
        lines:
          items:
            $ref: '#/components/schemas/LineSpec'
          maxItems: 50
          minItems: 1
          title: Lines
          type: array
        fitted:
          default: false
          title: Fitted
          type: boolean
      required:
      - code
      - nominal_speed_rpm
      - speed_range_rpm
      - kind
      - lines
      title: CurvesSpec
      type: object
    DraftRequestRequest:
      description: What a passport is made from.
      discriminator:
        mapping:
          catalogue: '#/components/schemas/CatalogueSpec'
          engauge: '#/components/schemas/EngaugeSpec'
          points: '#/components/schemas/PointsSpec'
        propertyName: kind
      oneOf:
      - $ref: '#/components/schemas/PointsSpec'
      - $ref: '#/components/schemas/EngaugeSpec'
      - $ref: '#/components/schemas/CatalogueSpec'
      title: DraftRequest
    DriveSpec:
      additionalProperties: false
      description: |-
        Of a drive of `unknown` kind only the power is known.

        The three fields from `thermal_factor` on give efficiency from turbine temperatures; the defaults are
        GPA-Ts1-16S's. `fuel_kw` and `power_kw` are curves that replace the rating.
      properties:
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        kind:
          allOf:
          - $ref: '#/components/schemas/DriveSpecKindEnum'
          title: Kind
        note:
          anyOf:
          - maxLength: 2000
            type: string
          - type: 'null'
          default: null
          title: Note
        nominal_power_mw:
          exclusiveMinimum: 0
          maximum: 500
          title: Nominal Power Mw
          type: number
        nominal_efficiency:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Nominal Efficiency
        nominal_air_t_c:
          default: 15
          maximum: 60
          minimum: -60
          title: Nominal Air T C
          type: number
        condition_factor:
          default: 1
          maximum: 1.5
          minimum: 0.3
          title: Condition Factor
          type: number
        temperature_factor:
          default: 0
          maximum: 10
          minimum: 0
          title: Temperature Factor
          type: number
        overload:
          default: 1
          maximum: 2
          minimum: 1
          title: Overload
          type: number
        mechanical_efficiency:
          default: 0.99
          maximum: 1000000000000.0
          minimum: -1000000000000.0
          title: Mechanical Efficiency
          type: number
        thermal_factor:
          default: 0.9683
          maximum: 1000000000000.0
          minimum: -1000000000000.0
          title: Thermal Factor
          type: number
        air_heat_capacity_kj_kg_k:
          default: 1.02
          exclusiveMinimum: 0
          maximum: 1000000000000.0
          title: Air Heat Capacity Kj Kg K
          type: number
        combustion_enthalpy_kj_kg:
          default:
          - 1.47
          - 99.52
          - 1.21
          items:
            maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          maxItems: 6
          minItems: 2
          title: Combustion Enthalpy Kj Kg
          type: array
        fuel_kw:
          anyOf:
          - items:
              maximum: 1000000000000.0
              minimum: -1000000000000.0
              type: number
            maxItems: 4
            minItems: 2
            type: array
          - type: 'null'
          default: null
          title: Fuel Kw
        power_kw:
          anyOf:
          - items:
              items:
                maximum: 1000000000000.0
                minimum: -1000000000000.0
                type: number
              maxItems: 3
              minItems: 3
              type: array
            maxItems: 3
            minItems: 1
            type: array
          - type: 'null'
          default: null
          title: Power Kw
      required:
      - code
      - kind
      - nominal_power_mw
      title: DriveSpec
      type: object
    DriveSpecKindEnum:
      enum:
      - gas_turbine
      - electric
      - unknown
      type: string
    EmpiricalRequest:
      additionalProperties: false
      description: 'Without an objective: fuel if it was metered, or else the compressors''
        internal power.'
      properties:
        p_in_mpa:
          maximum: 50
          minimum: 0.1
          title: P In Mpa
          type: number
        p_out_mpa:
          maximum: 50
          minimum: 0.1
          title: P Out Mpa
          type: number
        t_in_c:
          maximum: 100
          minimum: -40
          title: T In C
          type: number
        t_air_c:
          default: 15
          maximum: 60
          minimum: -60
          title: T Air C
          type: number
        p_atm_kpa:
          anyOf:
          - maximum: 115.0
            minimum: 50.0
            type: number
          - type: 'null'
          default: null
          title: P Atm Kpa
        flow_mmscmd:
          maximum: 5000
          minimum: 0
          title: Flow Mmscmd
          type: number
        kind:
          const: empirical
          default: empirical
          title: Kind
          type: string
        objective:
          anyOf:
          - enum:
            - power
            - fuel
            type: string
          - type: 'null'
          default: null
          title: Objective
        unavailable:
          default: []
          items:
            maxLength: 64
            minLength: 1
            type: string
          title: Unavailable
          type: array
        history_days:
          default: 366
          maximum: 1100
          minimum: 2
          title: History Days
          type: integer
      required:
      - p_in_mpa
      - p_out_mpa
      - t_in_c
      - flow_mmscmd
      title: EmpiricalRequest
      type: object
    EngaugeSpec:
      additionalProperties: false
      description: '`head` (polytropic) and `efficiency` are the files'' text.'
      properties:
        kind:
          const: engauge
          default: engauge
          title: Kind
          type: string
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        note:
          anyOf:
          - maxLength: 2000
            type: string
          - type: 'null'
          default: null
          title: Note
        head:
          title: Head
          type: string
        efficiency:
          title: Efficiency
          type: string
        flow_uom:
          allOf:
          - $ref: '#/components/schemas/FlowUomEnum'
          title: Flow Uom
        head_uom:
          allOf:
          - $ref: '#/components/schemas/HeadUomEnum'
          default: kJ/kg
          title: Head Uom
        suction_density_kg_m3:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 500
            type: number
            minimum: 0.05
          - type: 'null'
          default: null
          title: Suction Density Kg M3
        nominal_speed_rpm:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Nominal Speed Rpm
      required:
      - code
      - head
      - efficiency
      - flow_uom
      title: EngaugeSpec
      type: object
    Error:
      type: object
      properties:
        code:
          type: string
          enum:
          - invalid
          - not_authenticated
          - forbidden
          - not_found
          - method_not_allowed
          - not_acceptable
          - conflict
          - unsupported_media_type
          - throttled
          - server_error
          - unavailable
          - error
          description: For programs.
        detail:
          type: string
          description: For people.
        fields:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
          description: Messages by the path of a field, such as `rows[3].time`. It
            may be empty.
      required:
      - code
      - detail
      - fields
    Estimate:
      type: object
      properties:
        time:
          type: string
          format: date-time
        status:
          $ref: '#/components/schemas/StatusEnum'
        flow_mmscmd:
          type:
          - number
          - 'null'
          format: double
        flow_sd_mmscmd:
          type:
          - number
          - 'null'
          format: double
        inlet_flow_m3_min:
          type:
          - number
          - 'null'
          format: double
        p_in_mpa:
          type:
          - number
          - 'null'
          format: double
        p_out_mpa:
          type:
          - number
          - 'null'
          format: double
        t_in_c:
          type:
          - number
          - 'null'
          format: double
        t_out_c:
          type:
          - number
          - 'null'
          format: double
        speed_rpm:
          type:
          - number
          - 'null'
          format: double
        objective:
          type:
          - number
          - 'null'
          format: double
        reason:
          type: string
          description: Why the status is not ok, or a remark on the interval.
        head_kj_kg:
          type:
          - number
          - 'null'
          format: double
        efficiency:
          type:
          - number
          - 'null'
          format: double
        surge_margin:
          type:
          - number
          - 'null'
          format: double
        calibrated:
          type: boolean
        passport_version:
          type:
          - integer
          - 'null'
        gas_model:
          allOf:
          - $ref: '#/components/schemas/GasModelEnum'
          readOnly: true
        gas_sample_time:
          type:
          - string
          - 'null'
          format: date-time
          description: 'Empty: the gas of the station file.'
        method_version:
          type: integer
          maximum: 32767
          minimum: 0
      required:
      - calibrated
      - efficiency
      - flow_mmscmd
      - flow_sd_mmscmd
      - gas_model
      - gas_sample_time
      - head_kj_kg
      - inlet_flow_m3_min
      - method_version
      - objective
      - p_in_mpa
      - p_out_mpa
      - passport_version
      - reason
      - speed_rpm
      - status
      - surge_margin
      - t_in_c
      - t_out_c
      - time
    Event:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        time:
          type: string
          format: date-time
        kind:
          $ref: '#/components/schemas/EventKindEnum'
        note:
          type: string
          maxLength: 2000
      required:
      - id
      - kind
      - note
      - time
    EventKindEnum:
      enum:
      - wash
      - overhaul
      - repair
      - inspection
      - other
      type: string
      description: |-
        * `wash` - Wash
        * `overhaul` - Overhaul
        * `repair` - Repair
        * `inspection` - Inspection
        * `other` - Other work
    EventRequest:
      type: object
      properties:
        time:
          type: string
          format: date-time
        kind:
          $ref: '#/components/schemas/EventKindEnum'
        note:
          type: string
          maxLength: 2000
      required:
      - kind
      - time
    EventSpec:
      additionalProperties: false
      properties:
        time:
          format: date-time
          title: Time
          type: string
        kind:
          allOf:
          - $ref: '#/components/schemas/EventSpecKindEnum'
          title: Kind
        note:
          default: ''
          maxLength: 2000
          title: Note
          type: string
      required:
      - time
      - kind
      title: EventSpec
      type: object
    EventSpecKindEnum:
      enum:
      - wash
      - overhaul
      - repair
      - inspection
      - other
      type: string
    FeatureIntervalEnum:
      enum:
      - overlap
      - paper
      type: string
    FileRequest:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: A readings file.
        options:
          type: string
          minLength: 1
          default: '{}'
          description: 'JSON: what the file does not say by itself.'
      required:
      - file
    Finding:
      type: object
      properties:
        kind:
          $ref: '#/components/schemas/FindingKindEnum'
        quantity:
          type: string
        to:
          type: string
          format: date-time
        description:
          type: string
        kept_out:
          type: boolean
          description: The data are kept out of estimates, fits and trends.
        restored:
          type: boolean
        from:
          type: string
          format: date-time
      required:
      - description
      - from
      - kept_out
      - kind
      - quantity
      - restored
      - to
    FindingKindEnum:
      enum:
      - frozen_sensor
      - impossible_efficiency
      - meter_contradiction
      - meter_shift
      - efficiency_shift
      - neighbour_mismatch
      - bad_gas_sample
      type: string
      description: |-
        * `frozen_sensor` - frozen_sensor
        * `impossible_efficiency` - impossible_efficiency
        * `meter_contradiction` - meter_contradiction
        * `meter_shift` - meter_shift
        * `efficiency_shift` - efficiency_shift
        * `neighbour_mismatch` - neighbour_mismatch
        * `bad_gas_sample` - bad_gas_sample
    FitRequest:
      additionalProperties: false
      properties:
        since:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
          title: Since
        until:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
          title: Until
        kind:
          const: fit
          default: fit
          title: Kind
          type: string
        target:
          allOf:
          - $ref: '#/components/schemas/TargetEnum'
          default: head
          title: Target
        criterion:
          allOf:
          - $ref: '#/components/schemas/CriterionEnum'
          default: regularity
          title: Criterion
        degree:
          default: 4
          maximum: 4
          minimum: 1
          title: Degree
          type: integer
      title: FitRequest
      type: object
    FlowTest:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        time:
          type: string
          format: date-time
        p_in_mpa:
          type: number
          format: double
        p_out_mpa:
          type: number
          format: double
        t_in_c:
          type: number
          format: double
        t_out_c:
          type: number
          format: double
        speed_rpm:
          type: number
          format: double
        flow_mmscmd:
          type:
          - number
          - 'null'
          format: double
        inlet_flow_m3_min:
          type:
          - number
          - 'null'
          format: double
        flow_sd:
          type: number
          format: double
          description: As a fraction of the flow.
        note:
          type: string
          maxLength: 2000
      required:
      - flow_mmscmd
      - flow_sd
      - id
      - inlet_flow_m3_min
      - note
      - p_in_mpa
      - p_out_mpa
      - speed_rpm
      - t_in_c
      - t_out_c
      - time
    FlowTestRequest:
      type: object
      properties:
        time:
          type: string
          format: date-time
        p_in_mpa:
          type: number
          format: double
        p_out_mpa:
          type: number
          format: double
        t_in_c:
          type: number
          format: double
        t_out_c:
          type: number
          format: double
        speed_rpm:
          type: number
          format: double
        flow_mmscmd:
          type:
          - number
          - 'null'
          format: double
        inlet_flow_m3_min:
          type:
          - number
          - 'null'
          format: double
        flow_sd:
          type: number
          format: double
          description: As a fraction of the flow.
        note:
          type: string
          maxLength: 2000
      required:
      - p_in_mpa
      - p_out_mpa
      - speed_rpm
      - t_in_c
      - t_out_c
      - time
    FlowTestSpec:
      additionalProperties: false
      description: One steady regime whose flow was measured independently. `flow_sd`
        is a fraction of the flow.
      properties:
        time:
          format: date-time
          title: Time
          type: string
        p_in_mpa:
          maximum: 50
          minimum: 0.1
          title: P In Mpa
          type: number
        p_out_mpa:
          maximum: 50
          minimum: 0.1
          title: P Out Mpa
          type: number
        t_in_c:
          maximum: 350
          minimum: -90
          title: T In C
          type: number
        t_out_c:
          maximum: 350
          minimum: -90
          title: T Out C
          type: number
        speed_rpm:
          exclusiveMinimum: 0
          maximum: 1000000000000.0
          title: Speed Rpm
          type: number
        flow_mmscmd:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Flow Mmscmd
        inlet_flow_m3_min:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Inlet Flow M3 Min
        flow_sd:
          default: 0.015
          exclusiveMinimum: 0
          maximum: 0.2
          title: Flow Sd
          type: number
        note:
          default: ''
          maxLength: 2000
          title: Note
          type: string
      required:
      - time
      - p_in_mpa
      - p_out_mpa
      - t_in_c
      - t_out_c
      - speed_rpm
      title: FlowTestSpec
      type: object
    FlowUomEnum:
      enum:
      - m3/min
      - m3/h
      - m3/s
      - kg/h
      - kg/s
      type: string
    GasLibRequest:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: A GasLib file of compressor stations.
        station:
          type: string
          minLength: 1
          description: Its id in the file. By default, all.
        timezone:
          type: string
          minLength: 1
          default: UTC
        replace:
          type: boolean
          default: false
          description: Replace stored stations with these codes.
      required:
      - file
    GasModelEnum:
      enum:
      - gerg2008
      - bwr
      - ontp
      type: string
      description: |-
        * `gerg2008` - gerg2008
        * `bwr` - bwr
        * `ontp` - ontp
    GasSample:
      type: object
      properties:
        time:
          type: string
          format: date-time
        usable:
          type: boolean
        methane_molpct:
          type:
          - number
          - 'null'
          format: double
        nitrogen_molpct:
          type:
          - number
          - 'null'
          format: double
        carbon_dioxide_molpct:
          type:
          - number
          - 'null'
          format: double
        ethane_molpct:
          type:
          - number
          - 'null'
          format: double
        propane_molpct:
          type:
          - number
          - 'null'
          format: double
        isobutane_molpct:
          type:
          - number
          - 'null'
          format: double
        n_butane_molpct:
          type:
          - number
          - 'null'
          format: double
        isopentane_molpct:
          type:
          - number
          - 'null'
          format: double
        n_pentane_molpct:
          type:
          - number
          - 'null'
          format: double
        hexane_molpct:
          type:
          - number
          - 'null'
          format: double
        heptane_molpct:
          type:
          - number
          - 'null'
          format: double
        octane_molpct:
          type:
          - number
          - 'null'
          format: double
        nonane_molpct:
          type:
          - number
          - 'null'
          format: double
        decane_molpct:
          type:
          - number
          - 'null'
          format: double
        hydrogen_molpct:
          type:
          - number
          - 'null'
          format: double
        oxygen_molpct:
          type:
          - number
          - 'null'
          format: double
        carbon_monoxide_molpct:
          type:
          - number
          - 'null'
          format: double
        water_molpct:
          type:
          - number
          - 'null'
          format: double
        hydrogen_sulfide_molpct:
          type:
          - number
          - 'null'
          format: double
        helium_molpct:
          type:
          - number
          - 'null'
          format: double
        argon_molpct:
          type:
          - number
          - 'null'
          format: double
        density_std_kg_m3:
          type:
          - number
          - 'null'
          format: double
      required:
      - argon_molpct
      - carbon_dioxide_molpct
      - carbon_monoxide_molpct
      - decane_molpct
      - density_std_kg_m3
      - ethane_molpct
      - helium_molpct
      - heptane_molpct
      - hexane_molpct
      - hydrogen_molpct
      - hydrogen_sulfide_molpct
      - isobutane_molpct
      - isopentane_molpct
      - methane_molpct
      - n_butane_molpct
      - n_pentane_molpct
      - nitrogen_molpct
      - nonane_molpct
      - octane_molpct
      - oxygen_molpct
      - propane_molpct
      - time
      - usable
      - water_molpct
    Gerg2008Spec:
      additionalProperties: false
      properties:
        model:
          const: gerg2008
          title: Model
          type: string
        composition:
          additionalProperties:
            maximum: 102.0
            minimum: 0
            type: number
          title: Composition
          type: object
      required:
      - model
      - composition
      title: Gerg2008Spec
      type: object
    HeadUomEnum:
      enum:
      - kJ/kg
      - J/kg
      - m
      type: string
    HindsightDay:
      type: object
      properties:
        day:
          type: string
          format: date
        objective:
          type: string
          maxLength: 8
        currency:
          type: string
          description: If the objective is `cost`.
          maxLength: 16
        has_example_prices:
          type: boolean
        hours:
          type: integer
          maximum: 32767
          minimum: 0
          description: Compared.
        hours_outside_limits:
          type: integer
          maximum: 32767
          minimum: 0
        hours_skipped:
          type: integer
          maximum: 32767
          minimum: 0
        used:
          type: number
          format: double
          description: MWh of fuel heat or shaft power, or money, as the objective
            is.
        same_units:
          type: number
          format: double
          description: With the load shared best among the units that ran.
        optimum:
          type: number
          format: double
        fuel_used_m3:
          type:
          - number
          - 'null'
          format: double
        fuel_optimum_m3:
          type:
          - number
          - 'null'
          format: double
        fuel_metered_m3:
          type:
          - number
          - 'null'
          format: double
      required:
      - currency
      - day
      - fuel_metered_m3
      - fuel_optimum_m3
      - fuel_used_m3
      - has_example_prices
      - hours
      - hours_outside_limits
      - hours_skipped
      - objective
      - optimum
      - same_units
      - used
    HindsightRequestRequest:
      additionalProperties: false
      description: Days in the station's zone, both included.
      properties:
        first:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          default: null
          title: First
        last:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          default: null
          title: Last
      title: HindsightRequest
      type: object
    HourlySummary:
      type: object
      properties:
        time:
          type: string
          format: date-time
        rows_ok:
          type: integer
          maximum: 2147483647
          minimum: 0
        rows_inadequate:
          type: integer
          maximum: 2147483647
          minimum: 0
        rows_outside_limits:
          type: integer
          maximum: 2147483647
          minimum: 0
        rows_stopped:
          type: integer
          maximum: 2147483647
          minimum: 0
        rows_missing:
          type: integer
          maximum: 2147483647
          minimum: 0
        rows_bad_sensor:
          type: integer
          maximum: 2147483647
          minimum: 0
        rows_failed:
          type: integer
          maximum: 2147483647
          minimum: 0
        flow_mmscmd:
          type:
          - number
          - 'null'
          format: double
        flow_mmscmd_min:
          type:
          - number
          - 'null'
          format: double
        flow_mmscmd_max:
          type:
          - number
          - 'null'
          format: double
        metered_flow_mmscmd:
          type:
          - number
          - 'null'
          format: double
        metered_flow_mmscmd_min:
          type:
          - number
          - 'null'
          format: double
        metered_flow_mmscmd_max:
          type:
          - number
          - 'null'
          format: double
        p_in_mpa:
          type:
          - number
          - 'null'
          format: double
        p_in_mpa_min:
          type:
          - number
          - 'null'
          format: double
        p_in_mpa_max:
          type:
          - number
          - 'null'
          format: double
        p_out_mpa:
          type:
          - number
          - 'null'
          format: double
        p_out_mpa_min:
          type:
          - number
          - 'null'
          format: double
        p_out_mpa_max:
          type:
          - number
          - 'null'
          format: double
        t_in_c:
          type:
          - number
          - 'null'
          format: double
        t_in_c_min:
          type:
          - number
          - 'null'
          format: double
        t_in_c_max:
          type:
          - number
          - 'null'
          format: double
        t_out_c:
          type:
          - number
          - 'null'
          format: double
        t_out_c_min:
          type:
          - number
          - 'null'
          format: double
        t_out_c_max:
          type:
          - number
          - 'null'
          format: double
        speed_rpm:
          type:
          - number
          - 'null'
          format: double
        speed_rpm_min:
          type:
          - number
          - 'null'
          format: double
        speed_rpm_max:
          type:
          - number
          - 'null'
          format: double
        flow_low_mmscmd:
          type:
          - number
          - 'null'
          format: double
        flow_high_mmscmd:
          type:
          - number
          - 'null'
          format: double
        t_air_c:
          type:
          - number
          - 'null'
          format: double
        fuel_m3_h:
          type:
          - number
          - 'null'
          format: double
      required:
      - flow_high_mmscmd
      - flow_low_mmscmd
      - flow_mmscmd
      - flow_mmscmd_max
      - flow_mmscmd_min
      - fuel_m3_h
      - metered_flow_mmscmd
      - metered_flow_mmscmd_max
      - metered_flow_mmscmd_min
      - p_in_mpa
      - p_in_mpa_max
      - p_in_mpa_min
      - p_out_mpa
      - p_out_mpa_max
      - p_out_mpa_min
      - rows_bad_sensor
      - rows_failed
      - rows_inadequate
      - rows_missing
      - rows_ok
      - rows_outside_limits
      - rows_stopped
      - speed_rpm
      - speed_rpm_max
      - speed_rpm_min
      - t_air_c
      - t_in_c
      - t_in_c_max
      - t_in_c_min
      - t_out_c
      - t_out_c_max
      - t_out_c_min
      - time
    IdentificationRequest:
      additionalProperties: false
      description: A meter's damping is the time constant of its filter, as set in
        its transmitter.
      properties:
        since:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
          title: Since
        until:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
          title: Until
        kind:
          const: identification
          default: identification
          title: Kind
          type: string
        drive_lag_s:
          anyOf:
          - maximum: 15
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Drive Lag S
        flow_damping_s:
          anyOf:
          - maximum: 30
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Flow Damping S
        fuel_damping_s:
          anyOf:
          - maximum: 30
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Fuel Damping S
      title: IdentificationRequest
      type: object
    Identity:
      type: object
      properties:
        issuer:
          type: string
          maxLength: 500
        subject:
          type: string
          maxLength: 255
      required:
      - issuer
      - subject
    Import:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        state:
          type: string
        error:
          type: string
        user:
          type:
          - string
          - 'null'
        file_name:
          type: string
          maxLength: 255
        size:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
          description: In bytes.
        replace:
          type: boolean
        options: {}
        report: {}
        first:
          type:
          - string
          - 'null'
          format: date-time
        last:
          type:
          - string
          - 'null'
          format: date-time
        created:
          type: string
          format: date-time
          readOnly: true
        stored:
          type:
          - string
          - 'null'
          format: date-time
        undone:
          type:
          - string
          - 'null'
          format: date-time
        idempotency_key:
          type: string
          maxLength: 255
        job:
          type:
          - integer
          - 'null'
      required:
      - created
      - error
      - file_name
      - first
      - id
      - idempotency_key
      - job
      - last
      - options
      - replace
      - report
      - size
      - state
      - stored
      - undone
      - user
    InputEnum:
      enum:
      - fuel
      - flow
      - p_in
      type: string
    InstrumentSpec:
      additionalProperties: false
      description: 'In the column''s unit or, if `relative`, as fractions of the reading.
        One is enough: max = 2·sd.'
      properties:
        sd:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Sd
        max_error:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Max Error
        relative:
          default: false
          title: Relative
          type: boolean
      title: InstrumentSpec
      type: object
    Job:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        station:
          type:
          - string
          - 'null'
          readOnly: true
        unit:
          type:
          - string
          - 'null'
          readOnly: true
        task:
          type: string
          maxLength: 64
        arguments: {}
        state:
          $ref: '#/components/schemas/StateEnum'
        progress:
          type: number
          format: double
          description: From 0 to 1.
        attempts:
          type: integer
          maximum: 32767
          minimum: 0
        error:
          type: string
        result: {}
        created:
          type: string
          format: date-time
          readOnly: true
        started:
          type:
          - string
          - 'null'
          format: date-time
        finished:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - arguments
      - attempts
      - created
      - error
      - finished
      - id
      - progress
      - result
      - started
      - state
      - station
      - task
      - unit
    LanguageEnum:
      enum:
      - en
      - uk
      type: string
      description: |-
        * `en` - English
        * `uk` - Українська
    LayoutSpec:
      additionalProperties: false
      description: The options for every file whose header is this one.
      properties:
        header:
          items:
            maxLength: 2000
            type: string
          title: Header
          type: array
        options:
          $ref: '#/components/schemas/ReadOptions'
      required:
      - header
      - options
      title: LayoutSpec
      type: object
    LimitsSpec:
      additionalProperties: false
      properties:
        p_out_max_mpa:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 100
            type: number
          - type: 'null'
          default: null
          title: P Out Max Mpa
        t_out_max_c:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 300
            type: number
          - type: 'null'
          default: null
          title: T Out Max C
        surge_margin:
          default: 0.1
          maximum: 1000000000000.0
          minimum: 0
          title: Surge Margin
          type: number
          exclusiveMaximum: 1
        recycle_max_mmscmd:
          anyOf:
          - maximum: 1000000000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Recycle Max Mmscmd
        throttle_max_mpa:
          anyOf:
          - maximum: 100
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Throttle Max Mpa
        efficiency_feature:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Efficiency Feature
      title: LimitsSpec
      type: object
    LineSpec:
      additionalProperties: false
      properties:
        speed_rpm:
          exclusiveMinimum: 0
          maximum: 1000000000000.0
          title: Speed Rpm
          type: number
        head:
          items:
            maxItems: 2
            minItems: 2
            prefixItems:
            - exclusiveMinimum: 0
              maximum: 1000000000000.0
              type: number
            - exclusiveMinimum: 0
              maximum: 2000
              type: number
            type: array
          title: Head
          type: array
        efficiency:
          items:
            maxItems: 2
            minItems: 2
            prefixItems:
            - exclusiveMinimum: 0
              maximum: 1000000000000.0
              type: number
            - maximum: 1000000000000.0
              minimum: -1000000000000.0
              type: number
            type: array
          title: Efficiency
          type: array
        surge_m3_min:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Surge M3 Min
      required:
      - speed_rpm
      - head
      - efficiency
      title: LineSpec
      type: object
    LinearRequest:
      additionalProperties: false
      description: '`responses` adds the Bode plots, and steps of `step_percent` beside
        the nonlinear model''s.'
      properties:
        flow_mmscmd:
          exclusiveMinimum: 0
          maximum: 5000
          title: Flow Mmscmd
          type: number
        p_in_mpa:
          maximum: 50
          minimum: 0.1
          title: P In Mpa
          type: number
        t_in_c:
          maximum: 100
          minimum: -40
          title: T In C
          type: number
        speed_rpm:
          exclusiveMinimum: 0
          maximum: 100000
          title: Speed Rpm
          type: number
        t_air_c:
          default: 15
          maximum: 60
          minimum: -60
          title: T Air C
          type: number
        p_atm_kpa:
          anyOf:
          - maximum: 115.0
            minimum: 50.0
            type: number
          - type: 'null'
          default: null
          title: P Atm Kpa
        inertia_kg_m2:
          anyOf:
          - maximum: 1000000.0
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          title: Inertia Kg M2
        condition:
          allOf:
          - $ref: '#/components/schemas/ConditionEnum'
          default: diagnosed
          title: Condition
        t_turbine_in_c:
          anyOf:
          - maximum: 1500
            minimum: 100
            type: number
          - type: 'null'
          default: null
          title: T Turbine In C
        t_exhaust_c:
          anyOf:
          - maximum: 1500
            minimum: 100
            type: number
          - type: 'null'
          default: null
          title: T Exhaust C
        piping:
          anyOf:
          - $ref: '#/components/schemas/PipingSpec'
          - type: 'null'
          default: null
        kind:
          const: linear
          default: linear
          title: Kind
          type: string
        responses:
          default: true
          title: Responses
          type: boolean
        step_percent:
          default: 1
          maximum: 20
          minimum: 0.01
          title: Step Percent
          type: number
      required:
      - flow_mmscmd
      - p_in_mpa
      - t_in_c
      - speed_rpm
      title: LinearRequest
      type: object
    NewUserRequest:
      additionalProperties: false
      description: '`stations` are codes, or null for all. The user has no password
        yet.'
      properties:
        role:
          allOf:
          - $ref: '#/components/schemas/RoleEnum'
          title: Role
        stations:
          anyOf:
          - items:
              maxLength: 64
              minLength: 1
              type: string
            maxItems: 10000
            type: array
          - type: 'null'
          title: Stations
        is_active:
          default: true
          title: Is Active
          type: boolean
        username:
          maxLength: 200
          minLength: 1
          title: Username
          type: string
      required:
      - role
      - stations
      - username
      title: NewUser
      type: object
    OntpSpec:
      additionalProperties: false
      properties:
        model:
          const: ontp
          title: Model
          type: string
        density_std_kg_m3:
          maximum: 1.2
          minimum: 0.4
          title: Density Std Kg M3
          type: number
        carbon_dioxide:
          default: 0
          maximum: 30
          minimum: 0
          title: Carbon Dioxide
          type: number
        nitrogen:
          default: 0
          maximum: 30
          minimum: 0
          title: Nitrogen
          type: number
        r_j_kg_k:
          anyOf:
          - maximum: 900
            minimum: 250
            type: number
          - type: 'null'
          default: null
          title: R J Kg K
        metering_density_kg_m3:
          anyOf:
          - maximum: 1.2
            minimum: 0.4
            type: number
          - type: 'null'
          default: null
          title: Metering Density Kg M3
        as_published:
          default: false
          title: As Published
          type: boolean
      required:
      - model
      - density_std_kg_m3
      title: OntpSpec
      type: object
    OptimumRequest:
      additionalProperties: false
      properties:
        objective:
          anyOf:
          - enum:
            - power
            - fuel
            - cost
            type: string
          - type: 'null'
          default: null
          title: Objective
        condition:
          allOf:
          - $ref: '#/components/schemas/ConditionEnum'
          default: diagnosed
          title: Condition
        prices:
          anyOf:
          - $ref: '#/components/schemas/PricesSpec'
          - type: 'null'
          default: null
        unavailable:
          default: []
          items:
            maxLength: 64
            minLength: 1
            type: string
          title: Unavailable
          type: array
        must_run:
          default: []
          items:
            maxLength: 64
            minLength: 1
            type: string
          title: Must Run
          type: array
        p_in_mpa:
          maximum: 50
          minimum: 0.1
          title: P In Mpa
          type: number
        p_out_mpa:
          maximum: 50
          minimum: 0.1
          title: P Out Mpa
          type: number
        t_in_c:
          maximum: 100
          minimum: -40
          title: T In C
          type: number
        t_air_c:
          default: 15
          maximum: 60
          minimum: -60
          title: T Air C
          type: number
        p_atm_kpa:
          anyOf:
          - maximum: 115.0
            minimum: 50.0
            type: number
          - type: 'null'
          default: null
          title: P Atm Kpa
        flow_mmscmd:
          maximum: 5000
          minimum: 0
          title: Flow Mmscmd
          type: number
        kind:
          const: optimum
          default: optimum
          title: Kind
          type: string
        keep_wheels:
          default: false
          title: Keep Wheels
          type: boolean
        explain:
          default: true
          title: Explain
          type: boolean
      required:
      - p_in_mpa
      - p_out_mpa
      - t_in_c
      - flow_mmscmd
      title: OptimumRequest
      type: object
    PaginatedAlertList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Alert'
    PaginatedAnalysisListList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/AnalysisList'
    PaginatedBarometerList:
      type: object
      required:
      - next
      - previous
      - results
      properties:
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Barometer'
    PaginatedCalibrationList:
      type: object
      required:
      - next
      - previous
      - results
      properties:
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Calibration'
    PaginatedChangeList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Change'
    PaginatedEstimateList:
      type: object
      required:
      - next
      - previous
      - results
      properties:
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Estimate'
    PaginatedEventList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Event'
    PaginatedFindingList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
    PaginatedFlowTestList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/FlowTest'
    PaginatedGasSampleList:
      type: object
      required:
      - next
      - previous
      - results
      properties:
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/GasSample'
    PaginatedHindsightDayList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/HindsightDay'
    PaginatedHourlySummaryList:
      type: object
      required:
      - next
      - previous
      - results
      properties:
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/HourlySummary'
    PaginatedImportList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Import'
    PaginatedJobList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Job'
    PaginatedPassportVersionList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/PassportVersion'
    PaginatedPerformanceList:
      type: object
      required:
      - next
      - previous
      - results
      properties:
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Performance'
    PaginatedReadingList:
      type: object
      required:
      - next
      - previous
      - results
      properties:
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Reading'
    PaginatedRecipientList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Recipient'
    PaginatedRulingList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Ruling'
    PaginatedStationList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Station'
    PaginatedStudyListList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/StudyList'
    PaginatedTokenList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Token'
    PaginatedUnitList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Unit'
    PaginatedUserList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/User'
    PaginatedWearList:
      type: object
      required:
      - count
      - next
      - previous
      - results
      properties:
        count:
          type: integer
          description: The rows of all pages.
        next:
          type:
          - string
          - 'null'
          format: uri
        previous:
          type:
          - string
          - 'null'
          format: uri
        results:
          type: array
          items:
            $ref: '#/components/schemas/Wear'
    PassportDocumentRequest:
      description: One entry of a station file's `passports`.
      discriminator:
        mapping:
          curves: '#/components/schemas/CurvesSpec'
          reduced: '#/components/schemas/ReducedSpec'
        propertyName: kind
      oneOf:
      - $ref: '#/components/schemas/ReducedSpec'
      - $ref: '#/components/schemas/CurvesSpec'
      title: PassportDocument
    PassportVersion:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        station:
          type: string
          readOnly: true
        code:
          type: string
          readOnly: true
        number:
          type: integer
          maximum: 2147483647
          minimum: 0
        valid_from:
          type:
          - string
          - 'null'
          format: date-time
          description: 'Empty: from the beginning.'
        current:
          type: boolean
        created:
          type: string
          format: date-time
          readOnly: true
        definition: {}
      required:
      - code
      - created
      - current
      - definition
      - id
      - number
      - station
      - valid_from
    PatchedUserChangeRequest:
      additionalProperties: false
      description: What is left out stays as it is.
      properties:
        role:
          allOf:
          - $ref: '#/components/schemas/RoleEnum'
          title: Role
        stations:
          anyOf:
          - items:
              maxLength: 64
              minLength: 1
              type: string
            maxItems: 10000
            type: array
          - type: 'null'
          title: Stations
        is_active:
          title: Is Active
          type: boolean
      title: UserChange
      type: object
    Performance:
      type: object
      properties:
        time:
          type: string
          format: date-time
        status:
          $ref: '#/components/schemas/StatusEnum'
        reason:
          type: string
        pressure_ratio:
          type:
          - number
          - 'null'
          format: double
        head_kj_kg:
          type:
          - number
          - 'null'
          format: double
        efficiency:
          type:
          - number
          - 'null'
          format: double
        mass_flow_kg_s:
          type:
          - number
          - 'null'
          format: double
        power_mw:
          type:
          - number
          - 'null'
          format: double
        fuel_mw:
          type:
          - number
          - 'null'
          format: double
        shaft_power_mw:
          type:
          - number
          - 'null'
          format: double
        drive_efficiency:
          type:
          - number
          - 'null'
          format: double
        drive_efficiency_by_temperatures:
          type:
          - number
          - 'null'
          format: double
        fuel_ratio:
          type:
          - number
          - 'null'
          format: double
      required:
      - drive_efficiency
      - drive_efficiency_by_temperatures
      - efficiency
      - fuel_mw
      - fuel_ratio
      - head_kj_kg
      - mass_flow_kg_s
      - power_mw
      - pressure_ratio
      - reason
      - shaft_power_mw
      - status
      - time
    PeriodSpec:
      additionalProperties: false
      properties:
        p_in_mpa:
          maximum: 50
          minimum: 0.1
          title: P In Mpa
          type: number
        p_out_mpa:
          maximum: 50
          minimum: 0.1
          title: P Out Mpa
          type: number
        t_in_c:
          maximum: 100
          minimum: -40
          title: T In C
          type: number
        t_air_c:
          default: 15
          maximum: 60
          minimum: -60
          title: T Air C
          type: number
        p_atm_kpa:
          anyOf:
          - maximum: 115.0
            minimum: 50.0
            type: number
          - type: 'null'
          default: null
          title: P Atm Kpa
        flow_mmscmd:
          maximum: 5000
          minimum: 0
          title: Flow Mmscmd
          type: number
        hours:
          default: 1
          exclusiveMinimum: 0
          maximum: 744
          title: Hours
          type: number
          minimum: 0.01
      required:
      - p_in_mpa
      - p_out_mpa
      - t_in_c
      - flow_mmscmd
      title: PeriodSpec
      type: object
    PipingSpec:
      additionalProperties: false
      description: The gas on each side of the unit, and what the line beyond it loses
        in the steady regime.
      properties:
        suction_volume_m3:
          maximum: 1000000.0
          minimum: 1
          title: Suction Volume M3
          type: number
        discharge_volume_m3:
          maximum: 1000000.0
          minimum: 1
          title: Discharge Volume M3
          type: number
        suction_drop_mpa:
          default: 0.2
          maximum: 5
          minimum: 0.005
          title: Suction Drop Mpa
          type: number
        discharge_drop_mpa:
          default: 0.2
          maximum: 5
          minimum: 0.005
          title: Discharge Drop Mpa
          type: number
        duct_length_m:
          default: 30
          maximum: 1000
          minimum: 1
          title: Duct Length M
          type: number
        duct_diameter_m:
          default: 0.7
          maximum: 2
          minimum: 0.05
          title: Duct Diameter M
          type: number
      required:
      - suction_volume_m3
      - discharge_volume_m3
      title: PipingSpec
      type: object
    PointSpec:
      additionalProperties: false
      description: '`reduced_power` is in kW per kg/m³.'
      properties:
        flow_m3_min:
          exclusiveMinimum: 0
          maximum: 1000000.0
          title: Flow M3 Min
          type: number
          minimum: 0.01
        pressure_ratio:
          exclusiveMinimum: 1
          maximum: 20
          title: Pressure Ratio
          type: number
        efficiency:
          maximum: 1000000000000.0
          minimum: -1000000000000.0
          title: Efficiency
          type: number
        reduced_power:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Reduced Power
      required:
      - flow_m3_min
      - pressure_ratio
      - efficiency
      title: PointSpec
      type: object
    PointsSpec:
      additionalProperties: false
      description: The points run from surge to choke at the nominal speed.
      properties:
        kind:
          const: points
          default: points
          title: Kind
          type: string
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        note:
          anyOf:
          - maxLength: 2000
            type: string
          - type: 'null'
          default: null
          title: Note
        nominal_speed_rpm:
          exclusiveMinimum: 0
          maximum: 1000000000000.0
          title: Nominal Speed Rpm
          type: number
        speed_range_rpm:
          maxItems: 2
          minItems: 2
          prefixItems:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          title: Speed Range Rpm
          type: array
        reference:
          $ref: '#/components/schemas/ReferenceSpec'
        points:
          items:
            $ref: '#/components/schemas/PointSpec'
          maxItems: 200
          title: Points
          type: array
      required:
      - code
      - nominal_speed_rpm
      - speed_range_rpm
      - reference
      - points
      title: PointsSpec
      type: object
    PricesSpec:
      additionalProperties: false
      properties:
        currency:
          default: EUR
          maxLength: 16
          title: Currency
          type: string
        gas_per_1000_m3:
          maximum: 1000000000000.0
          minimum: 0
          title: Gas Per 1000 M3
          type: number
        electricity_per_mwh:
          maximum: 1000000000000.0
          minimum: 0
          title: Electricity Per Mwh
          type: number
        co2_per_t:
          default: 0
          maximum: 1000000000000.0
          minimum: 0
          title: Co2 Per T
          type: number
      required:
      - gas_per_1000_m3
      - electricity_per_mwh
      title: PricesSpec
      type: object
    Queued:
      type: object
      properties:
        queued:
          type: integer
      required:
      - queued
    ReadOptions:
      additionalProperties: false
      description: '`columns` are by header or, in a log with one tag a row, by tag.
        `unit` is for rows that name none.'
      properties:
        pressure:
          anyOf:
          - enum:
            - gauge
            - absolute
            type: string
          - type: 'null'
          default: null
          title: Pressure
        dates:
          anyOf:
          - enum:
            - dmy
            - mdy
            type: string
          - type: 'null'
          default: null
          title: Dates
        decimal:
          anyOf:
          - enum:
            - .
            - ','
            type: string
          - type: 'null'
          default: null
          title: Decimal
        timezone:
          anyOf:
          - maxLength: 64
            type: string
          - type: 'null'
          default: null
          title: Timezone
        encoding:
          anyOf:
          - enum:
            - utf-8
            - utf-16
            - cp1251
            - cp1252
            type: string
          - type: 'null'
          default: null
          title: Encoding
        unit:
          anyOf:
          - maxLength: 64
            minLength: 1
            type: string
          - type: 'null'
          default: null
          title: Unit
        align_s:
          anyOf:
          - maximum: 600
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Align S
        good_quality:
          anyOf:
          - items:
              maxLength: 200
              type: string
            maxItems: 50
            type: array
          - type: 'null'
          default: null
          title: Good Quality
        columns:
          additionalProperties:
            $ref: '#/components/schemas/ColumnSpec'
          default: {}
          maxProperties: 2000
          propertyNames:
            maxLength: 2000
          title: Columns
          type: object
      title: ReadOptions
      type: object
    Reading:
      type: object
      properties:
        time:
          type: string
          format: date-time
        p_in_mpa:
          type:
          - number
          - 'null'
          format: double
        p_out_mpa:
          type:
          - number
          - 'null'
          format: double
        t_in_c:
          type:
          - number
          - 'null'
          format: double
        t_out_c:
          type:
          - number
          - 'null'
          format: double
        speed_rpm:
          type:
          - number
          - 'null'
          format: double
        inlet_flow_m3_min:
          type:
          - number
          - 'null'
          format: double
        flow_mmscmd:
          type:
          - number
          - 'null'
          format: double
        confuser_dp_kpa:
          type:
          - number
          - 'null'
          format: double
        fuel_m3_h:
          type:
          - number
          - 'null'
          format: double
        t_air_c:
          type:
          - number
          - 'null'
          format: double
        p_atm_kpa:
          type:
          - number
          - 'null'
          format: double
        t_turbine_in_c:
          type:
          - number
          - 'null'
          format: double
        t_exhaust_c:
          type:
          - number
          - 'null'
          format: double
        p_in_gauge_mpa:
          type:
          - number
          - 'null'
          format: double
        p_out_gauge_mpa:
          type:
          - number
          - 'null'
          format: double
      required:
      - confuser_dp_kpa
      - flow_mmscmd
      - fuel_m3_h
      - inlet_flow_m3_min
      - p_atm_kpa
      - p_in_gauge_mpa
      - p_in_mpa
      - p_out_gauge_mpa
      - p_out_mpa
      - speed_rpm
      - t_air_c
      - t_exhaust_c
      - t_in_c
      - t_out_c
      - t_turbine_in_c
      - time
    ReadingSetRequest:
      additionalProperties: false
      description: One row of the clean form. Pressures are absolute.
      properties:
        time:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
          title: Time
        p_in_mpa:
          maximum: 1000000000000.0
          minimum: -1000000000000.0
          title: P In Mpa
          type: number
        p_out_mpa:
          maximum: 1000000000000.0
          minimum: -1000000000000.0
          title: P Out Mpa
          type: number
        t_in_c:
          maximum: 1000000000000.0
          minimum: -1000000000000.0
          title: T In C
          type: number
        t_out_c:
          maximum: 1000000000000.0
          minimum: -1000000000000.0
          title: T Out C
          type: number
        speed_rpm:
          maximum: 1000000000000.0
          minimum: -1000000000000.0
          title: Speed Rpm
          type: number
        inlet_flow_m3_min:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Inlet Flow M3 Min
        flow_mmscmd:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Flow Mmscmd
        confuser_dp_kpa:
          anyOf:
          - maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Confuser Dp Kpa
      required:
      - p_in_mpa
      - p_out_mpa
      - t_in_c
      - t_out_c
      - speed_rpm
      title: ReadingSet
      type: object
    Recipient:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        address:
          type: string
          description: An e-mail address, or a webhook's URL.
          maxLength: 500
        station:
          type:
          - string
          - 'null'
        language:
          allOf:
          - $ref: '#/components/schemas/LanguageEnum'
          default: en
        secret:
          type: string
          readOnly: true
          description: It signs a webhook's messages.
      required:
      - address
      - id
      - language
      - secret
      - station
    RecipientRequest:
      type: object
      properties:
        address:
          type: string
          minLength: 1
          description: An e-mail address, or a webhook's URL.
          maxLength: 500
        station:
          type:
          - string
          - 'null'
          minLength: 1
        language:
          allOf:
          - $ref: '#/components/schemas/LanguageEnum'
          default: en
      required:
      - address
    ReducedSpec:
      additionalProperties: false
      properties:
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        valid_from:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
          title: Valid From
        note:
          anyOf:
          - maxLength: 2000
            type: string
          - type: 'null'
          default: null
          title: Note
        nominal_speed_rpm:
          exclusiveMinimum: 0
          maximum: 1000000000000.0
          title: Nominal Speed Rpm
          type: number
        speed_range_rpm:
          maxItems: 2
          minItems: 2
          prefixItems:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          title: Speed Range Rpm
          type: array
        tolerance:
          $ref: '#/components/schemas/ToleranceSpec'
          default:
            head: 0.03
            efficiency: 0.02
        kind:
          const: reduced
          title: Kind
          type: string
        flow_range_m3_min:
          maxItems: 2
          minItems: 2
          prefixItems:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          title: Flow Range M3 Min
          type: array
        reference:
          $ref: '#/components/schemas/ReferenceSpec'
        pressure_ratio:
          items:
            maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          maxItems: 10
          minItems: 1
          title: Pressure Ratio
          type: array
        efficiency:
          items:
            maximum: 1000000000000.0
            minimum: -1000000000000.0
            type: number
          maxItems: 10
          minItems: 1
          title: Efficiency
          type: array
        reduced_power:
          anyOf:
          - items:
              maximum: 1000000000000.0
              minimum: -1000000000000.0
              type: number
            maxItems: 10
            minItems: 1
            type: array
          - type: 'null'
          default: null
          title: Reduced Power
      required:
      - code
      - nominal_speed_rpm
      - speed_range_rpm
      - kind
      - flow_range_m3_min
      - reference
      - pressure_ratio
      - efficiency
      title: ReducedSpec
      type: object
    ReferenceSpec:
      additionalProperties: false
      properties:
        z:
          maximum: 1.5
          minimum: 0.5
          title: Z
          type: number
        r_j_kg_k:
          maximum: 4200
          minimum: 150
          title: R J Kg K
          type: number
        t_k:
          maximum: 400
          minimum: 200
          title: T K
          type: number
      required:
      - z
      - r_j_kg_k
      - t_k
      title: ReferenceSpec
      type: object
    RequestDocumentRequest:
      description: Any request, by its `kind`.
      discriminator:
        mapping:
          empirical: '#/components/schemas/EmpiricalRequest'
          optimum: '#/components/schemas/OptimumRequest'
          schedule: '#/components/schemas/ScheduleRequest'
          what_if: '#/components/schemas/WhatIfRequest'
        propertyName: kind
      oneOf:
      - $ref: '#/components/schemas/OptimumRequest'
      - $ref: '#/components/schemas/WhatIfRequest'
      - $ref: '#/components/schemas/ScheduleRequest'
      - $ref: '#/components/schemas/EmpiricalRequest'
      title: RequestDocument
    RoleEnum:
      enum:
      - viewer
      - dispatcher
      - engineer
      - administrator
      type: string
    Ruling:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        since:
          type: string
          format: date-time
        until:
          type: string
          format: date-time
        action:
          $ref: '#/components/schemas/RulingActionEnum'
        scope:
          $ref: '#/components/schemas/RulingScopeEnum'
        note:
          type: string
          maxLength: 2000
      required:
      - action
      - id
      - note
      - scope
      - since
      - until
    RulingActionEnum:
      enum:
      - exclude
      - restore
      type: string
      description: |-
        * `exclude` - Exclude
        * `restore` - Restore
    RulingRequest:
      type: object
      properties:
        since:
          type: string
          format: date-time
        until:
          type: string
          format: date-time
        action:
          $ref: '#/components/schemas/RulingActionEnum'
        scope:
          $ref: '#/components/schemas/RulingScopeEnum'
        note:
          type: string
          maxLength: 2000
      required:
      - action
      - since
      - until
    RulingScopeEnum:
      enum:
      - readings
      - meters
      type: string
      description: |-
        * `readings` - Pressures, temperatures and speed
        * `meters` - Flow meters
    RulingSpec:
      additionalProperties: false
      description: |-
        A period, both ends included, to leave out or to use in spite of findings.

        `scope` is `readings` for whole rows, or `meters` for the flow meters alone.
      properties:
        since:
          format: date-time
          title: Since
          type: string
        until:
          format: date-time
          title: Until
          type: string
        action:
          allOf:
          - $ref: '#/components/schemas/RulingSpecActionEnum'
          title: Action
        scope:
          allOf:
          - $ref: '#/components/schemas/RulingSpecScopeEnum'
          default: readings
          title: Scope
        note:
          default: ''
          maxLength: 2000
          title: Note
          type: string
      required:
      - since
      - until
      - action
      title: RulingSpec
      type: object
    RulingSpecActionEnum:
      enum:
      - exclude
      - restore
      type: string
    RulingSpecScopeEnum:
      enum:
      - readings
      - meters
      type: string
    SaveRequestRequest:
      additionalProperties: false
      description: A passport holds by default from its last point on or, for a unit
        without any, from the beginning.
      properties:
        valid_from:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
          title: Valid From
      title: SaveRequest
      type: object
    ScheduleRequest:
      additionalProperties: false
      description: '`start_cost` is in MWh of shaft power or of fuel heat, or in money,
        as the objective is.'
      properties:
        objective:
          anyOf:
          - enum:
            - power
            - fuel
            - cost
            type: string
          - type: 'null'
          default: null
          title: Objective
        condition:
          allOf:
          - $ref: '#/components/schemas/ConditionEnum'
          default: diagnosed
          title: Condition
        prices:
          anyOf:
          - $ref: '#/components/schemas/PricesSpec'
          - type: 'null'
          default: null
        unavailable:
          default: []
          items:
            maxLength: 64
            minLength: 1
            type: string
          title: Unavailable
          type: array
        must_run:
          default: []
          items:
            maxLength: 64
            minLength: 1
            type: string
          title: Must Run
          type: array
        kind:
          const: schedule
          default: schedule
          title: Kind
          type: string
        start:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
          title: Start
        periods:
          items:
            $ref: '#/components/schemas/PeriodSpec'
          maxItems: 336
          minItems: 1
          title: Periods
          type: array
        start_cost:
          default: 0
          maximum: 1000000000000.0
          minimum: 0
          title: Start Cost
          type: number
        min_run_h:
          default: 0
          maximum: 10000
          minimum: 0
          title: Min Run H
          type: number
        min_rest_h:
          default: 0
          maximum: 10000
          minimum: 0
          title: Min Rest H
          type: number
        units:
          additionalProperties:
            $ref: '#/components/schemas/UnitRules'
          default: {}
          propertyNames:
            maxLength: 64
            minLength: 1
          title: Units
          type: object
      required:
      - periods
      title: ScheduleRequest
      type: object
    SectionSpec:
      additionalProperties: false
      description: Shops in parallel. The loss and the cooler are at their inlet,
        and are bypassed when they stand.
      properties:
        shops:
          items:
            maxLength: 64
            minLength: 1
            type: string
          minItems: 1
          title: Shops
          type: array
        pressure_loss_mpa:
          default: 0
          maximum: 2
          minimum: 0
          title: Pressure Loss Mpa
          type: number
        cooler_t_c:
          anyOf:
          - maximum: 100
            minimum: -20
            type: number
          - type: 'null'
          default: null
          title: Cooler T C
      required:
      - shops
      title: SectionSpec
      type: object
    ShopSpec:
      additionalProperties: false
      properties:
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        name:
          default: ''
          maxLength: 200
          title: Name
          type: string
        max_stages:
          default: 1
          maximum: 3
          minimum: 1
          title: Max Stages
          type: integer
        configurations:
          default: []
          items:
            $ref: '#/components/schemas/ConfigurationSpec'
          maxItems: 500
          title: Configurations
          type: array
        units:
          items:
            $ref: '#/components/schemas/UnitSpec'
          title: Units
          type: array
      required:
      - code
      - units
      title: ShopSpec
      type: object
    StateEnum:
      enum:
      - queued
      - running
      - done
      - failed
      type: string
      description: |-
        * `queued` - Queued
        * `running` - Running
        * `done` - Done
        * `failed` - Failed
    Station:
      type: object
      properties:
        code:
          type: string
          maxLength: 64
        name:
          type: string
          maxLength: 200
        timezone:
          type: string
          maxLength: 64
        simulated:
          type: boolean
      required:
      - code
      - name
      - simulated
      - timezone
    StationSpec:
      additionalProperties: false
      properties:
        format:
          const: 1
          title: Format
          type: integer
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        name:
          default: ''
          maxLength: 200
          title: Name
          type: string
        timezone:
          maxLength: 64
          title: Timezone
          type: string
        simulated:
          default: false
          title: Simulated
          type: boolean
        gas:
          discriminator:
            mapping:
              bwr: '#/components/schemas/BwrSpec'
              gerg2008: '#/components/schemas/Gerg2008Spec'
              ontp: '#/components/schemas/OntpSpec'
            propertyName: model
          oneOf:
          - $ref: '#/components/schemas/Gerg2008Spec'
          - $ref: '#/components/schemas/BwrSpec'
          - $ref: '#/components/schemas/OntpSpec'
          title: Gas
        p_atm_kpa:
          default: 101.325
          maximum: 115.0
          minimum: 50.0
          title: P Atm Kpa
          type: number
        heating_value_mj_m3:
          anyOf:
          - maximum: 70
            minimum: 8
            type: number
          - type: 'null'
          default: null
          title: Heating Value Mj M3
        instruments:
          additionalProperties:
            $ref: '#/components/schemas/InstrumentSpec'
          default: {}
          title: Instruments
          type: object
        limits:
          $ref: '#/components/schemas/LimitsSpec'
          default:
            p_out_max_mpa: null
            t_out_max_c: null
            surge_margin: 0.1
            recycle_max_mmscmd: null
            throttle_max_mpa: null
            efficiency_feature: null
        passports:
          default: []
          items:
            discriminator:
              mapping:
                curves: '#/components/schemas/CurvesSpec'
                reduced: '#/components/schemas/ReducedSpec'
              propertyName: kind
            oneOf:
            - $ref: '#/components/schemas/ReducedSpec'
            - $ref: '#/components/schemas/CurvesSpec'
          title: Passports
          type: array
        drives:
          default: []
          items:
            $ref: '#/components/schemas/DriveSpec'
          title: Drives
          type: array
        shops:
          items:
            $ref: '#/components/schemas/ShopSpec'
          title: Shops
          type: array
        sections:
          default: []
          items:
            $ref: '#/components/schemas/SectionSpec'
          maxItems: 3
          title: Sections
          type: array
        prices:
          anyOf:
          - $ref: '#/components/schemas/PricesSpec'
          - type: 'null'
          default: null
        tags:
          additionalProperties:
            $ref: '#/components/schemas/TagSpec'
          default: {}
          propertyNames:
            maxLength: 200
          title: Tags
          type: object
        layouts:
          default: []
          items:
            $ref: '#/components/schemas/LayoutSpec'
          maxItems: 200
          title: Layouts
          type: array
      required:
      - format
      - code
      - timezone
      - gas
      - shops
      title: StationSpec
      type: object
    StationSpecRequest:
      additionalProperties: false
      properties:
        format:
          const: 1
          title: Format
          type: integer
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        name:
          default: ''
          maxLength: 200
          title: Name
          type: string
        timezone:
          maxLength: 64
          title: Timezone
          type: string
        simulated:
          default: false
          title: Simulated
          type: boolean
        gas:
          discriminator:
            mapping:
              bwr: '#/components/schemas/BwrSpec'
              gerg2008: '#/components/schemas/Gerg2008Spec'
              ontp: '#/components/schemas/OntpSpec'
            propertyName: model
          oneOf:
          - $ref: '#/components/schemas/Gerg2008Spec'
          - $ref: '#/components/schemas/BwrSpec'
          - $ref: '#/components/schemas/OntpSpec'
          title: Gas
        p_atm_kpa:
          default: 101.325
          maximum: 115.0
          minimum: 50.0
          title: P Atm Kpa
          type: number
        heating_value_mj_m3:
          anyOf:
          - maximum: 70
            minimum: 8
            type: number
          - type: 'null'
          default: null
          title: Heating Value Mj M3
        instruments:
          additionalProperties:
            $ref: '#/components/schemas/InstrumentSpec'
          default: {}
          title: Instruments
          type: object
        limits:
          $ref: '#/components/schemas/LimitsSpec'
          default:
            p_out_max_mpa: null
            t_out_max_c: null
            surge_margin: 0.1
            recycle_max_mmscmd: null
            throttle_max_mpa: null
            efficiency_feature: null
        passports:
          default: []
          items:
            discriminator:
              mapping:
                curves: '#/components/schemas/CurvesSpec'
                reduced: '#/components/schemas/ReducedSpec'
              propertyName: kind
            oneOf:
            - $ref: '#/components/schemas/ReducedSpec'
            - $ref: '#/components/schemas/CurvesSpec'
          title: Passports
          type: array
        drives:
          default: []
          items:
            $ref: '#/components/schemas/DriveSpec'
          title: Drives
          type: array
        shops:
          items:
            $ref: '#/components/schemas/ShopSpec'
          title: Shops
          type: array
        sections:
          default: []
          items:
            $ref: '#/components/schemas/SectionSpec'
          maxItems: 3
          title: Sections
          type: array
        prices:
          anyOf:
          - $ref: '#/components/schemas/PricesSpec'
          - type: 'null'
          default: null
        tags:
          additionalProperties:
            $ref: '#/components/schemas/TagSpec'
          default: {}
          propertyNames:
            maxLength: 200
          title: Tags
          type: object
        layouts:
          default: []
          items:
            $ref: '#/components/schemas/LayoutSpec'
          maxItems: 200
          title: Layouts
          type: array
      required:
      - format
      - code
      - timezone
      - gas
      - shops
      title: StationSpec
      type: object
    StatusEnum:
      enum:
      - ok
      - inadequate
      - outside_limits
      - stopped
      - missing
      - bad_sensor
      - failed
      type: string
      description: |-
        * `ok` - ok
        * `inadequate` - inadequate
        * `outside_limits` - outside_limits
        * `stopped` - stopped
        * `missing` - missing
        * `bad_sensor` - bad_sensor
        * `failed` - failed
    Study:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        station:
          type: string
          readOnly: true
        user:
          type:
          - string
          - 'null'
        created:
          type: string
          format: date-time
          readOnly: true
        kind:
          $ref: '#/components/schemas/StudyKindEnum'
        job:
          type:
          - integer
          - 'null'
        state:
          type: string
          description: 'As a job''s: queued, running, done or failed.'
        error:
          type:
          - string
          - 'null'
        request: {}
        result:
          type:
          - object
          - 'null'
          additionalProperties: {}
          readOnly: true
          description: What the command of this kind prints.
        inputs: {}
      required:
      - created
      - error
      - id
      - inputs
      - job
      - kind
      - request
      - result
      - state
      - station
      - user
    StudyKindEnum:
      enum:
      - optimum
      - what_if
      - schedule
      - empirical
      type: string
      description: |-
        * `optimum` - Cheapest regime
        * `what_if` - What if
        * `schedule` - Schedule
        * `empirical` - From past regimes
    StudyList:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        station:
          type: string
          readOnly: true
        user:
          type:
          - string
          - 'null'
        created:
          type: string
          format: date-time
          readOnly: true
        kind:
          $ref: '#/components/schemas/StudyKindEnum'
        job:
          type:
          - integer
          - 'null'
        state:
          type: string
          description: 'As a job''s: queued, running, done or failed.'
        error:
          type:
          - string
          - 'null'
        request: {}
      required:
      - created
      - error
      - id
      - job
      - kind
      - request
      - state
      - station
      - user
    TagSpec:
      additionalProperties: false
      description: Without `uom`, the tag is in the unit of its quantity's clean column.
      properties:
        unit:
          anyOf:
          - maxLength: 64
            minLength: 1
            type: string
          - type: 'null'
          default: null
          title: Unit
        quantity:
          title: Quantity
          type: string
        uom:
          anyOf:
          - maxLength: 200
            type: string
          - type: 'null'
          default: null
          title: Uom
        gauge:
          default: false
          title: Gauge
          type: boolean
      required:
      - quantity
      title: TagSpec
      type: object
    TargetEnum:
      enum:
      - head
      - pressure_ratio
      type: string
    Token:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 100
        read_only:
          type: boolean
        created:
          type: string
          format: date-time
          readOnly: true
        expires:
          type: string
          format: date-time
      required:
      - created
      - expires
      - id
      - name
      - read_only
    ToleranceSpec:
      additionalProperties: false
      description: Relative sd of a real machine about its passport.
      properties:
        head:
          default: 0.03
          maximum: 0.3
          minimum: 0
          title: Head
          type: number
        efficiency:
          default: 0.02
          maximum: 0.3
          minimum: 0
          title: Efficiency
          type: number
      title: ToleranceSpec
      type: object
    TransientRequest:
      additionalProperties: false
      description: Without a duration it runs until it has settled.
      properties:
        flow_mmscmd:
          exclusiveMinimum: 0
          maximum: 5000
          title: Flow Mmscmd
          type: number
        p_in_mpa:
          maximum: 50
          minimum: 0.1
          title: P In Mpa
          type: number
        t_in_c:
          maximum: 100
          minimum: -40
          title: T In C
          type: number
        speed_rpm:
          exclusiveMinimum: 0
          maximum: 100000
          title: Speed Rpm
          type: number
        t_air_c:
          default: 15
          maximum: 60
          minimum: -60
          title: T Air C
          type: number
        p_atm_kpa:
          anyOf:
          - maximum: 115.0
            minimum: 50.0
            type: number
          - type: 'null'
          default: null
          title: P Atm Kpa
        inertia_kg_m2:
          anyOf:
          - maximum: 1000000.0
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          title: Inertia Kg M2
        condition:
          allOf:
          - $ref: '#/components/schemas/ConditionEnum'
          default: diagnosed
          title: Condition
        t_turbine_in_c:
          anyOf:
          - maximum: 1500
            minimum: 100
            type: number
          - type: 'null'
          default: null
          title: T Turbine In C
        t_exhaust_c:
          anyOf:
          - maximum: 1500
            minimum: 100
            type: number
          - type: 'null'
          default: null
          title: T Exhaust C
        piping:
          anyOf:
          - $ref: '#/components/schemas/PipingSpec'
          - type: 'null'
          default: null
        kind:
          const: transient
          default: transient
          title: Kind
          type: string
        changes:
          items:
            $ref: '#/components/schemas/ChangeSpec'
          maxItems: 20
          minItems: 1
          title: Changes
          type: array
        duration_s:
          anyOf:
          - maximum: 86400
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          title: Duration S
      required:
      - flow_mmscmd
      - p_in_mpa
      - t_in_c
      - speed_rpm
      - changes
      title: TransientRequest
      type: object
    Unit:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        station:
          type: string
          readOnly: true
        shop:
          type: string
          readOnly: true
        code:
          type: string
          maxLength: 64
        name:
          type: string
          maxLength: 200
        passport:
          type:
          - string
          - 'null'
          readOnly: true
        drive:
          type:
          - string
          - 'null'
          readOnly: true
        stale_months:
          type: integer
          description: Months whose estimates are out of date or not yet made.
      required:
      - code
      - drive
      - id
      - name
      - passport
      - shop
      - stale_months
      - station
    UnitLimitsSpec:
      additionalProperties: false
      description: What a unit leaves out is the station's.
      properties:
        p_out_max_mpa:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 100
            type: number
          - type: 'null'
          default: null
          title: P Out Max Mpa
        t_out_max_c:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 300
            type: number
          - type: 'null'
          default: null
          title: T Out Max C
        surge_margin:
          anyOf:
          - maximum: 1000000000000.0
            minimum: 0
            type: number
            exclusiveMaximum: 1
          - type: 'null'
          default: null
          title: Surge Margin
        recycle_max_mmscmd:
          anyOf:
          - maximum: 1000000000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Recycle Max Mmscmd
        throttle_max_mpa:
          anyOf:
          - maximum: 100
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Throttle Max Mpa
      title: UnitLimitsSpec
      type: object
    UnitRules:
      additionalProperties: false
      description: What is left out is the schedule's own. `for_h` is how long it
        has run or rested; by default, long.
      properties:
        running:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          title: Running
        for_h:
          anyOf:
          - maximum: 10000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: For H
        start_cost:
          anyOf:
          - maximum: 1000000000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Start Cost
        min_run_h:
          anyOf:
          - maximum: 10000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Min Run H
        min_rest_h:
          anyOf:
          - maximum: 10000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Min Rest H
      title: UnitRules
      type: object
    UnitSetting:
      additionalProperties: false
      description: '`stage` counts within the unit''s shop. `passport` names a spare
        wheel.'
      properties:
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        stage:
          default: 1
          maximum: 3
          minimum: 1
          title: Stage
          type: integer
        speed_rpm:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 100000
            type: number
          - type: 'null'
          default: null
          title: Speed Rpm
        flow_mmscmd:
          anyOf:
          - maximum: 5000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Flow Mmscmd
        recycle_mmscmd:
          default: 0
          maximum: 5000
          minimum: 0
          title: Recycle Mmscmd
          type: number
        throttle_mpa:
          default: 0
          maximum: 50
          minimum: 0
          title: Throttle Mpa
          type: number
        passport:
          anyOf:
          - maxLength: 64
            minLength: 1
            type: string
          - type: 'null'
          default: null
          title: Passport
      required:
      - code
      title: UnitSetting
      type: object
    UnitSpec:
      additionalProperties: false
      properties:
        code:
          maxLength: 64
          minLength: 1
          title: Code
          type: string
        name:
          default: ''
          maxLength: 200
          title: Name
          type: string
        passport:
          anyOf:
          - maxLength: 64
            minLength: 1
            type: string
          - type: 'null'
          default: null
          title: Passport
        drive:
          anyOf:
          - maxLength: 64
            minLength: 1
            type: string
          - type: 'null'
          default: null
          title: Drive
        head_factor:
          default: 1
          maximum: 1.5
          minimum: 0.3
          title: Head Factor
          type: number
        efficiency_factor:
          default: 1
          maximum: 1.5
          minimum: 0.3
          title: Efficiency Factor
          type: number
        confuser_coefficient:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Confuser Coefficient
        inertia_kg_m2:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          title: Inertia Kg M2
        wheels:
          default: []
          items:
            maxLength: 64
            minLength: 1
            type: string
          maxItems: 4
          title: Wheels
          type: array
        limits:
          $ref: '#/components/schemas/UnitLimitsSpec'
          default:
            p_out_max_mpa: null
            t_out_max_c: null
            surge_margin: null
            recycle_max_mmscmd: null
            throttle_max_mpa: null
        instruments:
          additionalProperties:
            $ref: '#/components/schemas/InstrumentSpec'
          default: {}
          title: Instruments
          type: object
        baseline_month:
          anyOf:
          - pattern: ^[0-9]{4}-(0[1-9]|1[0-2])$
            type: string
          - type: 'null'
          default: null
          title: Baseline Month
        feature_interval:
          allOf:
          - $ref: '#/components/schemas/FeatureIntervalEnum'
          default: overlap
          title: Feature Interval
        events:
          default: []
          items:
            $ref: '#/components/schemas/EventSpec'
          title: Events
          type: array
        flow_tests:
          default: []
          items:
            $ref: '#/components/schemas/FlowTestSpec'
          title: Flow Tests
          type: array
        rulings:
          default: []
          items:
            $ref: '#/components/schemas/RulingSpec'
          title: Rulings
          type: array
      required:
      - code
      title: UnitSpec
      type: object
    UploadRequest:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: A readings file.
        options:
          type: string
          minLength: 1
          default: '{}'
          description: 'JSON: what the file does not say by itself.'
        replace:
          type: boolean
          default: false
          description: Overwrite stored values that differ.
        remember:
          type: boolean
          default: false
          description: Use the options for all files with this header.
      required:
      - file
    User:
      type: object
      properties:
        id:
          type: integer
        username:
          type: string
        role:
          $ref: '#/components/schemas/RoleEnum'
        stations:
          type:
          - array
          - 'null'
          items:
            type: string
          description: 'Null: all.'
        is_active:
          type: boolean
        last_login:
          type:
          - string
          - 'null'
          format: date-time
        identity:
          oneOf:
          - $ref: '#/components/schemas/Identity'
          - type: 'null'
          description: Of a user who came by OpenID Connect.
      required:
      - id
      - identity
      - is_active
      - last_login
      - role
      - stations
      - username
    Wear:
      type: object
      properties:
        unit:
          type: integer
        station:
          type: string
          readOnly: true
        code:
          type: string
          readOnly: true
        wear: {}
        after_shift:
          type: boolean
        limit:
          type:
          - number
          - 'null'
          format: double
        limit_date: {}
        computed:
          type:
          - string
          - 'null'
          format: date-time
        stale:
          type: boolean
      required:
      - after_shift
      - code
      - computed
      - limit
      - limit_date
      - stale
      - station
      - unit
      - wear
    WhatIfRequest:
      additionalProperties: false
      properties:
        objective:
          anyOf:
          - enum:
            - power
            - fuel
            - cost
            type: string
          - type: 'null'
          default: null
          title: Objective
        condition:
          allOf:
          - $ref: '#/components/schemas/ConditionEnum'
          default: diagnosed
          title: Condition
        prices:
          anyOf:
          - $ref: '#/components/schemas/PricesSpec'
          - type: 'null'
          default: null
        unavailable:
          default: []
          items:
            maxLength: 64
            minLength: 1
            type: string
          title: Unavailable
          type: array
        must_run:
          default: []
          items:
            maxLength: 64
            minLength: 1
            type: string
          title: Must Run
          type: array
        p_in_mpa:
          maximum: 50
          minimum: 0.1
          title: P In Mpa
          type: number
        p_out_mpa:
          maximum: 50
          minimum: 0.1
          title: P Out Mpa
          type: number
        t_in_c:
          maximum: 100
          minimum: -40
          title: T In C
          type: number
        t_air_c:
          default: 15
          maximum: 60
          minimum: -60
          title: T Air C
          type: number
        p_atm_kpa:
          anyOf:
          - maximum: 115.0
            minimum: 50.0
            type: number
          - type: 'null'
          default: null
          title: P Atm Kpa
        kind:
          const: what_if
          default: what_if
          title: Kind
          type: string
        units:
          items:
            $ref: '#/components/schemas/UnitSetting'
          maxItems: 100
          minItems: 1
          title: Units
          type: array
      required:
      - p_in_mpa
      - p_out_mpa
      - t_in_c
      - units
      title: WhatIfRequest
      type: object
  securitySchemes:
    cookieAuth:
      type: apiKey
      in: cookie
      name: sessionid
    token:
      type: http
      scheme: bearer
  responses:
    Error:
      description: The request was refused, and nothing has changed.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Error'
  parameters:
    export:
      name: export
      in: query
      schema:
        type: string
        enum:
        - csv
        - xlsx
      description: All pages as one file for a spreadsheet, in place of JSON.
    table:
      name: table
      in: query
      schema:
        type: string
      description: 'With `export`: the path to a list within the answer, such as `result.units`.'
    dialect:
      name: dialect
      in: query
      schema:
        type: string
        enum:
        - en
        - uk
      description: 'With `export=csv`: the separators and the form of dates.'
