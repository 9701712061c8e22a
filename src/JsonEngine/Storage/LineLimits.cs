namespace JsonEngine.Storage;

/// <summary>What readers accept by default, and therefore the most that is ever written.</summary>
internal static class LineLimits
{
    public const int MaxBytes = 64 << 20;

    public const int MaxDepth = 64;
}
