<?xml version="1.0" encoding="UTF-8"?>
{% set prefix = "s1tester.simulated" if run.simulated else "s1tester" %}
<testsuites name="{{ prefix }}" tests="{{ total.total() }}" failures="{{ total['failure'] }}" errors="{{ total['error'] }}" time="{{ '%.3f' % ([run.finished - run.started, 0] | max) }}">
{% for name, tests in suites.items() %}
  {% set tally = tallies[name] %}
  <testsuite name="{{ name }}" tests="{{ tests | length }}" failures="{{ tally['failure'] }}" errors="{{ tally['error'] }}" skipped="{{ tally['skipped'] }}" time="{{ '%.3f' % (tests | sum('case.duration')) }}" timestamp="{{ run.started | moment('%Y-%m-%dT%H:%M:%S') }}">
    <properties>
      <property name="outcome" value="{{ outcome.headline }}"/>
      <property name="simulated" value="{{ run.simulated | lower }}"/>
      <property name="tool_version" value="{{ run.tool_version }}"/>
      {% for label, text in run.observed.items() %}
      <property name="enb.{{ label }}" value="{{ text }}"/>
      {% endfor %}
    </properties>
    {% for case, element, message in tests %}
    <testcase classname="{{ prefix }}.{{ name }}" name="{{ case.id }} {{ case.title }}{% if 'round' in case %} (round {{ case.round }}){% endif %}" time="{{ '%.3f' % case.duration }}">
      {% if element == "skipped" %}
      <skipped message="{{ message }}"/>
      {% elif element or case.verdict == "warn" %}
      <{{ element or "system-out" }}{% if element %} type="{{ case.verdict }}" message="{{ message }}"{% endif %}>{{ case.verdict }}: {{ message }}
        {% for finding in case.findings %}

Clause {{ finding.clause }}: {{ finding.requirement }}
Expected: {{ finding.expected }}
Actual: {{ finding.actual }}
        {% endfor %}
      </{{ element or "system-out" }}>
      {% endif %}
    </testcase>
    {% endfor %}
  </testsuite>
{% endfor %}
{% if unfinished or run_failures %}
  <testsuite name="run" tests="{{ run_failures | length + (1 if unfinished else 0) }}" failures="{{ run_failures | length }}" errors="{{ 1 if unfinished else 0 }}" skipped="0" time="0">
    {% for finding in run_failures %}
    <testcase classname="{{ prefix }}.run" name="{{ finding.requirement }}" time="0">
      <failure type="fail" message="{{ finding.summary }}">Clause {{ finding.clause }}: {{ finding.requirement }}
Expected: {{ finding.expected }}
Actual: {{ finding.actual }}
      </failure>
    </testcase>
    {% endfor %}
    {% if unfinished %}
    <testcase classname="{{ prefix }}.run" name="The run is complete" time="0">
      <error type="incomplete" message="{{ unfinished }}">{{ run.notes | join("\n") }}</error>
    </testcase>
    {% endif %}
  </testsuite>
{% endif %}
</testsuites>
