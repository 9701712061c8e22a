using System.Numerics.Tensors;

namespace JsonEngine.Onnx;

/// <summary>Makes one vector of those of a text's tokens, in one way or in several, end to end.</summary>
internal sealed class Pooling(params string[] modes)
{
    // Each mode, and the flag that older exports have for it. With flags, this is also the order of the parts.
    private static readonly (string Name, string Flag)[] Modes =
    [
        ("cls", "pooling_mode_cls_token"),
        ("max", "pooling_mode_max_tokens"),
        ("mean", "pooling_mode_mean_tokens"),
        ("mean_sqrt_len_tokens", "pooling_mode_mean_sqrt_len_tokens"),
        ("weightedmean", "pooling_mode_weightedmean_tokens"),
        ("lasttoken", "pooling_mode_lasttoken"),
    ];

    public int Parts => modes.Length;

    public static Pooling Of(EmbeddingPooling pooling) => new(pooling == EmbeddingPooling.FirstToken ? "cls" : "mean");

    public static Pooling Of(ExportConfig config)
    {
        var named = config["pooling_mode"].Items.ToList();
        named.ForEach(mode => mode.RequireAnyOf([.. Modes.Select(known => known.Name)]));
        var unknown = config.Members.Where(flag => flag.Key.StartsWith("pooling_mode_", StringComparison.Ordinal))
            .ExceptBy(Modes.Select(mode => mode.Flag), flag => flag.Key);
        unknown.ToList().ForEach(flag => flag.RequireAnyOf("false"));
        var flagged = Modes.Where(mode => config[mode.Flag].Flag == true).Select(mode => mode.Name).DefaultIfEmpty("mean");
        return new([.. named.Count > 0 ? named.Select(mode => mode.Text!.ToLowerInvariant()) : flagged]);
    }

    /// <param name="tokens">A vector for each token, with no padding.</param>
    /// <param name="width">The length of one.</param>
    public float[] Apply(ReadOnlySpan<float> tokens, int width)
    {
        int count = tokens.Length / width;
        float[] pooled = new float[modes.Length * width];
        foreach (var (part, mode) in modes.Index())
        {
            var vector = pooled.AsSpan(part * width, width);
            (mode == "lasttoken" ? tokens[^width..] : tokens[..width]).CopyTo(vector);
            for (int token = 1; token < count && mode is not ("cls" or "lasttoken"); token++)
            {
                if (mode == "max")
                {
                    TensorPrimitives.Max(vector, tokens.Slice(token * width, width), vector);
                }
                else
                {
                    float share = mode == "weightedmean" ? token + 1 : 1;
                    TensorPrimitives.MultiplyAdd(tokens.Slice(token * width, width), share, vector, vector);
                }
            }

            float weight = mode switch
            {
                "mean" => count,
                "mean_sqrt_len_tokens" => MathF.Sqrt(count),
                "weightedmean" => count * (count + 1f) / 2,
                _ => 1,
            };
            TensorPrimitives.Divide(vector, weight, vector);
        }

        return pooled;
    }

    public override string ToString() => string.Join('+', modes);
}
