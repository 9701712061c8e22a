namespace JsonEngine.Validation;

internal sealed partial class Evaluation
{
    private static bool IsWildcard(byte[] segment, TapeValue value) => segment is [(byte)'*'] && value.Is(JsonKinds.Container);

    private static TapeValue.Children ChildrenOf(TapeValue container) =>
        container.Kind == JsonKinds.Object ? container.SettleKeys().Keys : container.Items;

    private static bool IsAt(TapeValue wanted, TapeValue value, ReadOnlySpan<byte[]> path)
    {
        if (path.IsEmpty)
        {
            return JsonEquality.AreEqual(wanted, value);
        }

        if (!IsWildcard(path[0], value))
        {
            return JsonPointers.Step(value, path[0]) is { } next && IsAt(wanted, next, path[1..]);
        }

        foreach (TapeValue child in ChildrenOf(value))
        {
            if (IsAt(wanted, value.Kind == JsonKinds.Object ? child.Value : child, path[1..]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Follows the rest of the reference's "from" pointer, and looks for each value that it reaches under its "to".</summary>
    private bool CheckReference(ValueReference reference, TapeValue owner, TapeValue value, ReadOnlySpan<byte[]> path)
    {
        if (path.IsEmpty)
        {
            return IsAt(value, owner, reference.To)
                || (IsReporting && Report(ValidationErrors.Reference(JsonPointers.Of(value), JsonExcerpt.Of(value), reference.Target)));
        }

        if (!IsWildcard(path[0], value))
        {
            return JsonPointers.Step(value, path[0]) is not { } next || CheckReference(reference, owner, next, path[1..]);
        }

        bool isValid = true;
        foreach (TapeValue child in ChildrenOf(value))
        {
            isValid &= (isValid || IsReporting)
                && CheckReference(reference, owner, value.Kind == JsonKinds.Object ? child.Value : child, path[1..]);
        }

        return isValid;
    }
}
