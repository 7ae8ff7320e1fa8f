using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Numerics;

internal static class Hot
{
    /// <summary>
    /// <c>AggressiveOptimization</c>, which netstandard2.0 does not name. A command-line build is over before tiered
    /// compilation would get round to the inner loops.
    /// </summary>
    public const MethodImplOptions Loop = (MethodImplOptions)512;
}
