FROM python:3.11-slim

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && useradd --create-home gpa \
    && install --directory --owner gpa --mode 700 /data

USER gpa
ENV GPA_DATA_DIR=/data PYTHONUNBUFFERED=1
CMD ["gpa", "web", "--host", "0.0.0.0", "--port", "8000"]
