"""Form fields shared by all pages."""

from datetime import datetime
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from slewlog.numbers import AmbiguousNumber, NotANumber, parse_number, unambiguous
from slewlog.units import METRIC, unit

STORED_PRECISION = Decimal("0.00001")


def read_number(text: str, largest: Decimal | None = None) -> Decimal:
    """`parse_number`, failing with a message for the user."""
    try:
        return parse_number(text, largest=largest)
    except AmbiguousNumber as doubt:
        raise ValidationError(
            _("Do you mean %(small)s or %(large)s? Type it that way.")
            % {"small": unambiguous(doubt.as_decimal), "large": doubt.as_thousands}
        ) from None
    except NotANumber:
        raise ValidationError(_("Enter a number, such as 1.25 or 1,25.")) from None


class NumberField(forms.Field):
    """Takes a decimal point or comma. With a `quantity`, it is typed in the user's units and cleans to metric."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off", "class": "number"})

    def __init__(
        self,
        quantity: str | None = None,
        *,
        smallest: Decimal | int = 0,
        largest: Decimal | int = 1_000_000,
        **options: Any,
    ) -> None:
        super().__init__(**options)
        self.quantity = quantity
        self.smallest, self.largest = Decimal(smallest), Decimal(largest)
        self.system = METRIC

    @property
    def symbol(self) -> str:
        return unit(self.quantity, self.system).symbol if self.quantity else ""

    @property
    def size(self) -> Decimal:
        return unit(self.quantity, self.system).size if self.quantity else Decimal(1)

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, Decimal | int | float):
            return unambiguous((Decimal(str(value)) / self.size).quantize(STORED_PRECISION))
        return value

    def to_python(self, value: Any) -> Decimal | None:
        if value is None or not str(value).strip():
            return None
        stored = read_number(str(value), self.largest / self.size) * self.size
        if not self.smallest <= stored <= self.largest:
            low, high = self.prepare_value(self.smallest), self.prepare_value(self.largest)
            raise ValidationError(_("Enter a value from %(low)s to %(high)s.") % {"low": low, "high": high})
        return stored.quantize(STORED_PRECISION)


class YesNoField(forms.TypedChoiceField):
    def __init__(self, **options: Any) -> None:
        choices = {"yes": gettext_lazy("Yes"), "no": gettext_lazy("No")}
        super().__init__(choices=choices, coerce="yes".__eq__, empty_value=None, widget=forms.RadioSelect, **options)


class DayField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")


class SiteTimeField(forms.DateTimeField):
    """A date and time on the site's clock; `Form` sets the zone."""

    widget = forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")
    zone = ZoneInfo("UTC")

    def prepare_value(self, value: Any) -> Any:
        return value.astimezone(self.zone).replace(tzinfo=None) if isinstance(value, datetime) else value

    def to_python(self, value: Any) -> Any:
        with timezone.override(self.zone):
            return super().to_python(value)


class Form(forms.Form):
    """Gives its fields the user's units and the site's clock."""

    def __init__(self, *args: Any, units: str = METRIC, zone: ZoneInfo | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.units = units
        for field in self.fields.values():
            if isinstance(field, NumberField):
                field.system = units
            elif isinstance(field, SiteTimeField) and zone:
                field.zone = zone

    def add_refusal(self, refusal: ValidationError) -> None:
        """Show an operation's refusal at the field it names, or on top if the form has no such field."""
        by_field = refusal.message_dict if hasattr(refusal, "error_dict") else {"": refusal.messages}
        for name, messages in by_field.items():
            for message in messages:
                self.add_error(name if name in self.fields else None, message)
