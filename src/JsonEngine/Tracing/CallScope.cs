namespace JsonEngine.Tracing;

/// <summary>Labels every model call that starts within it, also in the tasks that it awaits or starts. Scopes nest.</summary>
public sealed class CallScope : IDisposable
{
    private static readonly AsyncLocal<CallScope?> Innermost = new();

    private readonly CallScope? _outer = Innermost.Value;
    private readonly CallLabels _labels;

    private CallScope(CallLabels labels) => _labels = labels.Within(_outer?._labels);

    internal static CallLabels? Current => Innermost.Value?._labels;

    /// <summary>Begins a scope, which lasts until it is disposed.</summary>
    public static CallScope Begin(CallLabels labels)
    {
        ArgumentNullException.ThrowIfNull(labels);
        return Innermost.Value = new CallScope(labels);
    }

    /// <summary>Ends the scope, and any within it that was left open.</summary>
    public void Dispose()
    {
        for (CallScope? open = Innermost.Value; open is not null; open = open._outer)
        {
            if (open == this)
            {
                Innermost.Value = _outer;
            }
        }
    }
}
