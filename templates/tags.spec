{% if package.metadata.epoch %}
Epoch:          {{ package.metadata.epoch }}
{% endif %}
Version:        {{ package.metadata.version }}
Release:        {{ package.metadata.release }}{% if not package.has_dist_tag %}%{?dist}{% endif +%}
Summary:        {{ package.metadata.summary }}
Group:          Applications/Productivity
License:        {{ package.license }}
{% if package.metadata.vendor %}
Vendor:         {{ package.metadata.vendor }}
{% endif %}
{% if package.metadata.maintainer %}
Packager:       {{ package.metadata.maintainer }}
{% endif %}
{% if package.metadata.url %}
URL:            {{ package.metadata.url }}
{% endif %}
{% if package.is_noarch %}
BuildArch:      noarch
{% endif %}
AutoReqProv:    no
{% for requirement in package.requires %}
Requires:       {{ requirement }}
{% endfor %}
{% for other in package.recommends %}
Recommends:     {{ other }}
{% endfor %}
{% for other in package.suggests %}
Suggests:       {{ other }}
{% endfor %}
{% for other in package.enhances %}
Enhances:       {{ other }}
{% endfor %}
{% for other in package.conflicts %}
Conflicts:      {{ other }}
{% endfor %}
{% for other in package.replaces %}
Obsoletes:      {{ other }}
{% endfor %}
{% for other in package.provides %}
Provides:       {{ other }}
{% endfor %}
