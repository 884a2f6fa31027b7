"""Native components, types and add-ins."""


def is_entered(tag):
    """Whether the office ran an entry point of the library, each of which makes a folder."""
    try:
        office.create(f"org.example.{tag}.Service")
    except Exception:
        pass
    return (office.home / tag).exists()


def method_names(interface):
    manager = office.context.getValueByName("/singletons/com.sun.star.reflection.theTypeDescriptionManager")
    return [member.MemberName for member in manager.getByHierarchicalName(interface).Members]


def add_in_result(tag):
    cell = office.document("scalc").Sheets[0].getCellByPosition(0, 0)
    cell.Formula = f"=TWICE{tag}X(21)"
    return cell.String
