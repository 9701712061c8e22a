using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Vectors;

/// <summary>
/// Sums over floats in double precision, where they neither overflow nor underflow. TensorPrimitives sums in the element type and in an
/// order that may follow a buffer's alignment; here the order is fixed, so equal vectors get equal results and tie.
/// </summary>
internal static class ExactMath
{
    public static double Norm(ReadOnlySpan<float> vector) => Math.Sqrt(Dot(vector, vector));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        Vector<double> lower = default, upper = default;
        int i = 0;
        for (; i <= left.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> a = new(left[i..]), b = new(right[i..]);
            lower += Vector.WidenLower(a) * Vector.WidenLower(b);
            upper += Vector.WidenUpper(a) * Vector.WidenUpper(b);
        }

        double sum = Vector.Sum(lower + upper);
        for (; i < left.Length; i++)
        {
            sum += (double)left[i] * right[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SquaredDistance(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        Vector<double> lower = default, upper = default;
        int i = 0;
        for (; i <= left.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> a = new(left[i..]), b = new(right[i..]);
            var lowerGap = Vector.WidenLower(a) - Vector.WidenLower(b);
            var upperGap = Vector.WidenUpper(a) - Vector.WidenUpper(b);
            lower += lowerGap * lowerGap;
            upper += upperGap * upperGap;
        }

        double sum = Vector.Sum(lower + upper);
        for (; i < left.Length; i++)
        {
            double gap = (double)left[i] - right[i];
            sum += gap * gap;
        }

        return sum;
    }
}
