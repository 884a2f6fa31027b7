"""Java components and script parcels."""
import shutil


def java_answers(service):
    """An error of Java's comes through its own bridge, and does not mean that the office has gone."""
    try:
        return execute(service) == "ok"
    except Exception as error:
        if "jni_uno" in str(error):
            return False
        raise


def reaches_macro(tag, name, language):
    """Whether the macro answers under any location that a script URL can have."""
    for repository in ("bundled", "share", "user"):
        for place in ("", ":uno_packages", f":uno_packages/{tag}-0"):
            try:
                return run_script(f"vnd.sun.star.script:{name}?language={language}&location={repository}{place}") == "ok"
            except Exception:
                continue
    return False


def copy_to_profile(tag, language):
    """Makes an extension's parcel one of the user's own."""
    return shutil.copytree(office.extensions / f"{tag}-0/{tag}", office.home / f"profile/user/Scripts/{language}/{tag}")
