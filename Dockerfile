# One image for the web server and the workers.
FROM python:3.13-slim AS build
RUN python -m venv /opt/trialstats
WORKDIR /source
COPY requirements.txt .
RUN /opt/trialstats/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/trialstats/bin/pip install --no-cache-dir --no-deps .

FROM python:3.13-slim
RUN useradd --uid 10001 --create-home trialstats && install -d -o trialstats -g trialstats -m 700 /data /key
COPY --from=build /opt/trialstats /opt/trialstats
ENV PATH=/opt/trialstats/bin:$PATH PYTHONUNBUFFERED=1 TRIALSTATS_DATA=/data
USER trialstats
WORKDIR /home/trialstats
VOLUME /data
EXPOSE 8000
CMD ["trialstats", "serve", "--host", "0.0.0.0"]
