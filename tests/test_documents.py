"""What is read in a document, what is left alone, and how fixes treat its markup."""

import io
import re

import pytest
from docutils.core import publish_doctree
from helpers import rules

import qtymark

# Each number that ends in 1 is prose. Each that ends in 0 is not.
RST = """\
:field: 10kg

Title 11kg
==========

Example with 21kg::

   20kg

.. note:: 31kg

   41kg and ``30kg``, `40kg`, :math:`x_{50kg}`, https://example.org/60kg, 70kg_

   .. code-block:: c
      :caption: code

      80kg

   51kg

.. 90kg

   100kg

>>> 110kg
120kg

.. unknown::

   weigh(130kg);

.. figure:: 140kg.png
   :width: 150mm

   Caption 61kg

- 71kg::

    160kg

  81kg

.. _170kg: https://example.org/180kg

```python
190kg
```

=====  ======
91kg   101kg
=====  ======

.. [1] 111kg
"""
MARKDOWN = """\
---
title: 10kg
---
# Title 11kg

    20kg

- 21kg

    31kg

!!! note "41kg"

    51kg

    ```
    30kg
    ```

<!-- 40kg

50kg --> 61kg
<div title="60kg">71kg</div>

| 81kg | `70kg` |

[91kg](80kg "90kg") $x_{100kg}$ \\(x_{110kg}\\)

[label]: 120kg

$$
x_{130kg}

$$

```{note} 101kg
111kg
```

````text
```
140kg
```
````

> ```
> 150kg
> ```
> 121kg

<pre>

160kg
</pre>

```{eval-rst}
131kg ``170kg``
```
"""


@pytest.mark.parametrize(("text", "syntax"), [(RST, "rst"), (MARKDOWN, "markdown")], ids=["rst", "markdown"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"], ids=["LF", "CRLF", "CR"])
def test_only_prose_is_read(text, syntax, line_end):
    findings = qtymark.check(text.replace("\n", line_end), syntax)
    assert [finding.text for finding in findings] == re.findall(r"\d+1kg", text)
    for finding in findings:
        assert text.split("\n")[finding.line - 1][finding.column - 1 : finding.end_column - 1] == finding.text


@pytest.mark.parametrize(("text", "syntax"), [("> Łódź: 10\n> Kg here", "markdown"), ("- Łódź: 10\n  Kg here", "rst")])
def test_a_quantity_may_wrap(text, syntax):
    (finding,) = qtymark.check(text, syntax)
    assert finding[1:5] == (1, 9, 2, 5)
    assert qtymark.fix(text, syntax) == text.replace("Kg", "kg")


def test_a_heading_does_not_run_on_into_the_next_paragraph():
    assert qtymark.check("# Step 2\nKg is wrong.") == []


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("Load 10kg\n=========\n", None),
        ("Load 10 KW\n==========\n", "Load 10 kW\n==========\n"),
        ("Load 10kg\n=========\n\nSee `Load 10kg`_.\n", None),
        (
            "+------+-------+\n| 10kg | 5V    |\n+------+-------+\n",
            "+-------+-------+\n| 10 kg | 5 V   |\n+-------+-------+\n",
        ),
        (
            "=====  =====\n10kg   5 sec\n5 sec  10kg\n=====  =====\n",
            "=====  =====\n10 kg  5 s\n5 s    10 kg\n=====  =====\n",
        ),
        ("====  ====\n10kg  a\n====  ====\n", "=====  ====\n10 kg  a\n=====  ====\n"),
        (".. csv-table::\n\n   12.9 km, 5kg\n   1,2 m\n", ".. csv-table::\n\n   12.9 km, 5 kg\n   1,2 m\n"),
        ("A `10kg load <https://example.org>`_.\n", None),
        ("Ma 5m\\ :sup:`2`.\n", "Ma 5 m\\ :sup:`2`.\n"),
    ],
)
def test_fixes_keep_rest_valid(text, fixed):
    assert qtymark.check(text, "rst", locale="pl")
    result = qtymark.fix(text, "rst", locale="pl")
    assert result == (fixed or text)
    messages = io.StringIO()
    publish_doctree(result, settings_overrides={"warning_stream": messages})
    assert messages.getvalue() == ""


def test_unsafe_fixes_are_made_only_on_request():
    text = "Ma 16 mhz, 54.250 km i 2 atm oraz {qty}`2 KW [per=power]`."
    assert qtymark.fix(text, locale="pl") == text.replace("KW", "kW")
    assert qtymark.fix(text, unsafe=True, locale="pl") == "Ma 16 MHz, 54.250 km i 203 kPa oraz {qty}`2 kW [per=power]`."


@pytest.mark.parametrize(
    ("syntax", "comment"),
    [("markdown", "<!-- qtymark: {} -->"), ("markdown", "% qtymark: {}"), ("rst", ".. qtymark: {}")],
)
def test_comments_switch_rules_off(syntax, comment):
    def found(*blocks):
        text = "\n\n".join(block if block[0].isdigit() else comment.format(block) for block in blocks)
        return [finding.text for finding in qtymark.check(text, syntax)]

    assert found("1kg", "disable-next-line", "2kg", "3kg") == ["1kg", "3kg"]
    assert found("1kg", "disable", "2kg", "3kg", "enable", "4kg") == ["1kg", "4kg"]
    assert found("disable missing-space", "1kg 2 Kg") == ["2 Kg"]
    assert found("disable", "enable plural", "1kg 2 kgs") == ["2 kgs"]
    assert found("1kg", "disable-file") == []
    assert found("locale=pl", "5%") == ["5%"]
    assert found("disable plurals", "1kg") == ["disable plurals", "1kg"]


def test_a_comment_on_the_line_and_one_in_code():
    assert qtymark.check("1kg <!-- qtymark: disable-line -->") == []
    assert rules(qtymark.check("```\n<!-- qtymark: disable-file -->\n```\n\n1kg")) == ["missing-space"]


def test_allowed_strings():
    assert [f.text for f in qtymark.check("The Volt 12V takes 12V.", allow=["Volt 12V"])] == ["12V"]


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        ("---\nqtymark:\n  locale: pl\n---\n5%", "markdown"),
        ("---\nqtymark_locale: pl\n---\n5%", "markdown"),
        (":qtymark: locale=pl, per=power\n\n5%", "rst"),
        (":qtymark-locale: pl\n\n5%", "rst"),
    ],
)
def test_page_options_win_over_the_call(text, syntax):
    assert rules(qtymark.check(text, syntax, locale="en")) == ["percent-space"]


def test_directives_and_maths_are_checked_in_source():
    text = "```{unit-table} annex-9\n```\n\n$\\qty{5}{Kg}$\n\n```{qty-table}\nm/Kg;n\n1;2\n```\n"
    assert [(f.line, f.rule) for f in qtymark.check(text)] == [(1, "syntax"), (4, "symbol-case"), (7, "symbol-case")]


def test_a_fix_never_splits_a_cell_of_a_myst_csv_table():
    text = "```{csv-table}\nTrasa, 12.9 km, 5kg\n```\n"
    assert qtymark.fix(text, locale="pl") == text.replace("5kg", "5 kg")


@pytest.mark.parametrize(
    "text",
    [
        "+---------+------+\n| |90deg| | 5V   |\n+---------+------+\n\n.. |90deg| replace:: right\n",
        "+--+--+\n|a |5V|\n+--+--+\n",
        "See [10kg]_ for 5V.\n\n.. [10kg] A book.\n",
    ],
)
def test_names_of_substitutions_and_citations_are_not_prose(text):
    assert [finding.text for finding in qtymark.check(text, "rst")] == ["5V"]
    messages = io.StringIO()
    publish_doctree(qtymark.fix(text, "rst"), settings_overrides={"warning_stream": messages})
    assert messages.getvalue() == ""
