"""What gpa is told of an OpenID Connect provider. The settings import this, so it imports no Django."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class OidcProvider:
    """Each field comes from the variable of its name, after GPA_OIDC_."""

    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    ca_file: str = ""
    name: str = ""
