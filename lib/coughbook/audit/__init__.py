"""Whether a score on some recordings could be trusted, asked before any model is built."""

from coughbook.audit.interpretation import Finding, answer, findings
from coughbook.audit.measuring import AUDIT, Audit, audit
from coughbook.audit.page import audit_section, reference_audits, write_audit

__all__ = [
    "AUDIT",
    "Audit",
    "Finding",
    "answer",
    "audit",
    "audit_section",
    "findings",
    "reference_audits",
    "write_audit",
]
