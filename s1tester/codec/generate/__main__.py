from s1tester.codec.generate import generated_files
from s1tester.resources import ASN1

for name, text in generated_files().items():
    (ASN1 / name).write_text(text, "utf-8")
