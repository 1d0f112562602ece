FROM python:3.11-slim-bookworm

# What WeasyPrint needs to write PDFs.
RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
        fonts-dejavu-core fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*

COPY requirements.txt /src/
RUN pip install --no-cache-dir -r /src/requirements.txt
COPY . /src
RUN pip install --no-cache-dir --no-deps /src

RUN useradd --uid 10001 --create-home slewlog && install -d -o slewlog -g slewlog -m 700 /data
USER slewlog
WORKDIR /data
ENV SLEWLOG_DATA_DIR=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
CMD ["slewlog", "serve", "--host", "0.0.0.0"]
