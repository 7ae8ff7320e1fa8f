using System.Numerics;

namespace LeNet;

/// <summary>Uniform random numbers from -reach to +reach.</summary>
internal static class Uniform
{
    public static float Within(this Random random, float reach) => reach * ((2 * random.NextSingle()) - 1);

    public static Vector2 Offset(this Random random, float reach) => new(random.Within(reach), random.Within(reach));
}
