# Written by oxtpack. The extensions are packaged byte for byte: nothing is
# stripped, compiled or rewritten.
%global debug_package %{nil}
%global __os_install_post %{nil}
%global _build_id_links none
%global _binaries_in_noarch_packages_terminate_build 0

Name:           {{ main.metadata.name }}
Source0:        {{ source }}
{% if only_architecture %}
ExclusiveArch:  {{ only_architecture }}
{% endif %}
{% with package = main %}
{% include "tags.spec" %}
{% endwith %}

%description
{% for line in main.description %}
{{ line }}
{% endfor %}
{% for package in subpackages %}

%package -n {{ package.metadata.name }}
{% include "tags.spec" %}

%description -n {{ package.metadata.name }}
{% for line in package.description %}
{{ line }}
{% endfor %}
{% endfor %}

%prep

%build

%install
mkdir -p "%{buildroot}{% if is_in_libdir %}%{_libdir}{% endif %}{{ prefix }}"
tar -xpf "%{SOURCE0}" --no-same-owner -C "%{buildroot}{% if is_in_libdir %}%{_libdir}{% endif %}{{ prefix }}"
{% for package in ([main] if main_has_files else []) + subpackages %}

%files -n {{ package.metadata.name }}
%defattr(-,root,root,-)
{% for mark, path in package.files %}
{% if mark %}%{{ mark }} {% endif %}"{% if is_in_libdir %}%{_libdir}{% endif %}{{ folder }}/{{ path }}"
{% endfor %}
{% endfor %}

%changelog
* {{ date }} {{ main.metadata.maintainer or "oxtpack" }} - {{ main.version }}
- Packaged with oxtpack
