"""Django's cached template loader, with a short way for the `{{ value }}` that is plain text.

Django tries every value as a time, a number and a lazy translation before it escapes it. That is
a tenth of the work of a page of results, which has some 1,600 values.
"""

from html import escape
from typing import Any

from django.template import Context, Template
from django.template.base import VariableNode, render_value_in_context
from django.template.loaders import base, cached
from django.utils.safestring import SafeString


class _Value(VariableNode):
    def render(self, context: Context) -> str:
        value = self.filter_expression.resolve(context)
        if type(value) is str and context.autoescape:
            return escape(value)
        return value if type(value) is SafeString else render_value_in_context(value, context)


class _Compiler(base.Loader):
    def get_template(self, *args: Any, **kwargs: Any) -> Template:
        template = super().get_template(*args, **kwargs)
        for node in template.nodelist.get_nodes_by_type(VariableNode):
            node.__class__ = _Value
        return template


class Loader(cached.Loader, _Compiler):
    """In this order, each template is changed once, before it is kept."""
