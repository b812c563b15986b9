FROM python:3.11-slim-bookworm AS build
WORKDIR /src
COPY . .
RUN python -m venv /opt/taram \
 && /opt/taram/bin/pip install --no-cache-dir --constraint constraints.txt '.[oidc]'

FROM python:3.11-slim-bookworm
# WeasyPrint sets PDFs with Pango.
RUN apt-get update \
 && apt-get install --yes --no-install-recommends \
      libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --create-home --uid 10001 taram
COPY --from=build /opt/taram /opt/taram
ENV PATH=/opt/taram/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
WORKDIR /home/taram
EXPOSE 8000
CMD ["taram", "serve", "--host", "0.0.0.0"]
