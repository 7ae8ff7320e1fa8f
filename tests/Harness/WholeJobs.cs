namespace SmurfGen.Testing;

/// <summary>
/// Ordinary fixed-point code, each method with the Verilog that an engineer would write for it. The docs quote these.
/// </summary>
internal static class WholeJobs
{
    private static WholeJob[] Audio =>
    [
        new("µ-law encoder", """
            public static byte F(short pcm)
            {
                int sign = pcm < 0 ? 0x80 : 0;
                int size = Math.Min(Math.Abs((int)pcm), 32635) + 0x84;
                int exponent = 7;
                for (int mask = 0x4000; (size & mask) == 0 && exponent > 0; mask >>= 1) exponent--;
                return (byte)~(sign | exponent << 4 | size >> exponent + 3 & 15);
            }
            """, """
            wire [15:0] whole = pcm < 0 ? -pcm : pcm;
            wire [14:0] size = (whole > 32635 ? 15'd32635 : whole[14:0]) + 15'h84;
            wire [2:0] exponent = size[14] ? 7 : size[13] ? 6 : size[12] ? 5 : size[11] ? 4
                : size[10] ? 3 : size[9] ? 2 : size[8] ? 1 : 0;
            wire [3:0] digits = size[14:3] >> exponent;
            assign y = ~{pcm[15], exponent, digits};
            """),
        new("µ-law decoder", """
            public static short F(byte code)
            {
                int bits = ~code;
                int size = (((bits & 15) << 3) + 0x84 << (bits >> 4 & 7)) - 0x84;
                return (short)((bits & 0x80) != 0 ? -size : size);
            }
            """, """
            wire [7:0] bits = ~code;
            wire [15:0] size = (({9'd0, bits[3:0], 3'd0} + 16'h84) << bits[6:4]) - 16'h84;
            assign y = bits[7] ? -size : size;
            """),
        new("A-law encoder", """
            public static byte F(short pcm)
            {
                int size = (pcm < 0 ? ~pcm : pcm) >> 4;
                int segment = size < 16 ? 0 : 28 - int.LeadingZeroCount(size);
                int digits = (segment == 0 ? size : size >> segment - 1) & 15;
                return (byte)((segment << 4 | digits) ^ (pcm < 0 ? 0x55 : 0xD5));
            }
            """, """
            wire [10:0] size = pcm[15] ? ~pcm[14:4] : pcm[14:4];
            wire [2:0] segment = size[10] ? 7 : size[9] ? 6 : size[8] ? 5 : size[7] ? 4
                : size[6] ? 3 : size[5] ? 2 : size[4] ? 1 : 0;
            wire [3:0] digits = segment == 0 ? size : size >> (segment - 3'd1);
            assign y = {1'b0, segment, digits} ^ (pcm[15] ? 8'h55 : 8'hD5);
            """),
        new("A-law decoder", """
            public static short F(byte code)
            {
                int bits = code ^ 0x55, segment = bits >> 4 & 7;
                int size = ((bits & 15) << 4) + 8;
                if (segment > 0) size = size + 256 << segment - 1;
                return (short)(bits >= 0x80 ? size : -size);
            }
            """, """
            wire [7:0] bits = code ^ 8'h55;
            wire [15:0] low = {8'd0, bits[3:0], 4'd8};
            wire [15:0] size = bits[6:4] > 0 ? (low + 16'd256) << (bits[6:4] - 3'd1) : low;
            assign y = bits[7] ? size : -size;
            """),
        new("saturating sum of 24 bits", """
            [return: SmurfFormat("s24")]
            public static int F([SmurfFormat("s24")] int a, [SmurfFormat("s24")] int b) =>
                Math.Clamp(a + b, -0x800000, 0x7FFFFF);
            """, """
            wire signed [24:0] sum = a + b;
            assign y = sum[24] == sum[23] ? sum[23:0] : sum[24] ? 24'h800000 : 24'h7FFFFF;
            """),
        new("variable shift", """
            public static short F(short level, [SmurfFormat("u4")] int steps) => (short)(level >> steps);
            """, """
            assign y = level >>> steps;
            """),
    ];

    private static WholeJob[] Pixels =>
    [
        new("RGB565 pack", """
            public static ushort F(byte red, byte green, byte blue) =>
                (ushort)(red >> 3 << 11 | green >> 2 << 5 | blue >> 3);
            """, """
            assign y = {red[7:3], green[7:2], blue[7:3]};
            """),
        new("RGB565 unpack, rounded", """
            public static void F(ushort pixel, out byte red, out byte green, out byte blue)
            {
                red = (byte)((pixel >> 11) * 527 + 23 >> 6);
                green = (byte)((pixel >> 5 & 63) * 259 + 33 >> 6);
                blue = (byte)((pixel & 31) * 527 + 23 >> 6);
            }
            """, """
            wire [13:0] r = pixel[15:11] * 527 + 23, g = pixel[10:5] * 259 + 33, b = pixel[4:0] * 527 + 23;
            assign y = {r[13:6], g[13:6], b[13:6]};
            """),
        new("RGB565 mean", """
            public static ushort F(ushort a, ushort b) => (ushort)((a & b) + (((a ^ b) & 0xF7DE) >> 1));
            """, """
            assign y = (a & b) + (((a ^ b) & 16'hF7DE) >> 1);
            """),
        new("Paeth predictor", """
            public static byte F(byte left, byte up, byte corner)
            {
                int guess = left + up - corner;
                int toLeft = Math.Abs(guess - left), toUp = Math.Abs(guess - up), toCorner = Math.Abs(guess - corner);
                return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
            }
            """, """
            wire signed [9:0] a = up - corner, b = left - corner, c = a + b;
            wire [8:0] to_left = a < 0 ? -a : a, to_up = b < 0 ? -b : b, to_corner = c < 0 ? -c : c;
            assign y = to_left <= to_up && to_left <= to_corner ? left : to_up <= to_corner ? up : corner;
            """),
        new("alpha blend", """
            public static byte F(byte front, byte back, byte alpha)
            {
                int sum = front * alpha + back * (255 - alpha) + 128;
                return (byte)(sum + (sum >> 8) >> 8);
            }
            """, """
            wire [7:0] rest = 8'd255 - alpha;
            wire [15:0] sum = front * alpha + back * rest + 16'd128;
            wire [15:0] scaled = sum + (sum >> 8);
            assign y = scaled[15:8];
            """) { HasProducts = true },
        new("red of YCbCr", """
            public static byte F(byte luma, byte chroma) =>
                (byte)Math.Clamp(298 * (luma - 16) + 409 * (chroma - 128) + 128 >> 8, 0, 255);
            """, """
            wire signed [18:0] sum = 298 * ($signed({1'b0, luma}) - 16) + 409 * ($signed({1'b0, chroma}) - 128) + 128;
            assign y = sum < 0 ? 8'd0 : sum[17:16] != 0 ? 8'd255 : sum[15:8];
            """),
    ];

    private static WholeJob[] Codes =>
    [
        new("CRC-16 step", """
            public static ushort F(ushort crc, byte data)
            {
                int state = crc ^ data << 8;
                for (int i = 0; i < 8; i++) state = (state & 0x8000) != 0 ? state << 1 ^ 0x1021 : state << 1;
                return (ushort)state;
            }
            """, """
            reg [15:0] state;
            integer i;
            always @* begin
              state = crc ^ {data, 8'd0};
              for (i = 0; i < 8; i = i + 1) state = state[15] ? (state << 1) ^ 16'h1021 : state << 1;
            end
            assign y = state;
            """),
        new("binary to BCD", """
            public static ushort F([SmurfFormat("u13")] int n) =>
                (ushort)(n / 1000 << 12 | n / 100 % 10 << 8 | n / 10 % 10 << 4 | n % 10);
            """, """
            wire [3:0] d3 = n / 13'd1000, d2 = n / 13'd100 % 13'd10, d1 = n / 13'd10 % 13'd10, d0 = n % 13'd10;
            assign y = {d3, d2, d1, d0};
            """),
        new("BCD to binary", """
            [return: SmurfFormat("u15")]
            public static int F(ushort bcd) =>
                (bcd >> 12) * 1000 + (bcd >> 8 & 15) * 100 + (bcd >> 4 & 15) * 10 + (bcd & 15);
            """, """
            assign y = bcd[15:12] * 1000 + bcd[11:8] * 100 + bcd[7:4] * 10 + bcd[3:0];
            """),
        new("seven segments", """
            public static byte F([SmurfFormat("u4")] int digit, bool dot) => (byte)(Segments[digit] | (dot ? 0x80 : 0));
            static readonly byte[] Segments = [63, 6, 91, 79, 102, 109, 125, 7, 127, 111, 119, 124, 57, 94, 121, 113];
            """, """
            wire [111:0] segments = {7'd113, 7'd121, 7'd94, 7'd57, 7'd124, 7'd119, 7'd111, 7'd127,
                7'd7, 7'd125, 7'd109, 7'd102, 7'd79, 7'd91, 7'd6, 7'd63};
            wire [6:0] rom [0:15];
            genvar i;
            generate for (i = 0; i < 16; i = i + 1) assign rom[i] = segments[7 * i +: 7]; endgenerate
            assign y = {dot, rom[digit]};
            """),
        new("Hamming distance", """
            [return: SmurfFormat("u5")] public static int F(ushort a, ushort b) => int.PopCount(a ^ b);
            """, """
            reg [4:0] count;
            integer i;
            always @* begin
              count = 0;
              for (i = 0; i < 16; i = i + 1) count = count + (a[i] ^ b[i]);
            end
            assign y = count;
            """),
    ];

    private static WholeJob[] Arithmetic =>
    [
        new("requantiser", """
            public static sbyte F([SmurfFormat("s20")] int total, byte scale, [SmurfFormat("u4")] int shift, sbyte zero)
            {
                long scaled = (long)total * scale + (1L << shift + 7) >> shift + 8;
                return (sbyte)Math.Clamp(scaled + zero, -128, 127);
            }
            """, """
            wire signed [28:0] rounded = total * $signed({1'b0, scale}) + (29'sd128 <<< shift);
            wire signed [20:0] scaled = $signed(rounded[28:8]) >>> shift;
            wire signed [21:0] moved = scaled + zero;
            assign y = moved < -128 ? 8'h80 : moved > 127 ? 8'h7F : moved[7:0];
            """) { HasProducts = true },
        new("complex product", """
            public static (short Real, short Imaginary) F(
                [SmurfFormat("s12")] int a, [SmurfFormat("s12")] int b, sbyte c, sbyte d) =>
                ((short)(a * c - b * d + 8 >> 4), (short)(a * d + b * c + 8 >> 4));
            """, """
            wire signed [19:0] re = a * c - b * d + 20'sd8, im = a * d + b * c + 20'sd8;
            assign y = {re[19:4], im[19:4]};
            """) { HasProducts = true },
        new("signed division", """
            public static sbyte F(sbyte a, sbyte b, out sbyte rest)
            {
                rest = (sbyte)(b == 0 ? a : a % b);
                return (sbyte)(b == 0 ? -1 : a / b);
            }
            """, """
            wire signed [7:0] times = a / b, left = a % b;
            assign y = b == 0 ? {8'hFF, a} : {times, left};
            """),
        new("normaliser", """
            public static ushort F(ushort value, [SmurfFormat("u5")] out int places)
            {
                places = ushort.LeadingZeroCount(value);
                return (ushort)(value << places);
            }
            """, """
            reg [4:0] zeros;
            integer i;
            always @* begin
              zeros = 16;
              for (i = 0; i < 16; i = i + 1) if (value[i]) zeros = 15 - i;
            end
            assign y = {value << zeros, zeros};
            """),
        new("ALU", """
            public static byte F(Op op, byte a, byte b, out bool zero)
            {
                byte value = (byte)(op switch
                {
                    Op.Add => a + b,
                    Op.Subtract => a - b,
                    Op.And => a & b,
                    Op.Or => a | b,
                    Op.Xor => a ^ b,
                    Op.Left => a << (b & 7),
                    Op.Right => a >> (b & 7),
                    _ => Math.Min(a, b),
                });
                zero = value == 0;
                return value;
            }
            public enum Op { Add, Subtract, And, Or, Xor, Left, Right, Least }
            """, """
            reg [7:0] value;
            always @* case (op)
              0: value = a + b;
              1: value = a - b;
              2: value = a & b;
              3: value = a | b;
              4: value = a ^ b;
              5: value = a << b[2:0];
              6: value = a >> b[2:0];
              default: value = a < b ? a : b;
            endcase
            assign y = {value, value == 0};
            """),
    ];

    public static WholeJob[] All => [.. Audio, .. Pixels, .. Codes, .. Arithmetic];
}
