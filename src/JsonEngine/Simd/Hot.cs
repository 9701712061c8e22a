using System.Runtime.CompilerServices;

namespace JsonEngine.Simd;

/// <summary>How the code that runs for each value is compiled.</summary>
internal static class Hot
{
    /// <summary>Optimised from its first call: a one-off command would be over before the runtime got round to it.</summary>
    public const MethodImplOptions Path = MethodImplOptions.AggressiveOptimization;

    /// <summary>Part of its caller.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Optimised, but kept out of its caller's loop so that the common case has the registers.</summary>
    public const MethodImplOptions Aside = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
