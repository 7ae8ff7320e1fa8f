// Streams pixels.bin through the module that UNIT names, so many bytes for each pixel, with tuser on the first pixel
// and tlast at the end of each row. For each result it prints the value, tlast, tuser and the clock on which it came.
module stream_tb;
  parameter Width = 1, Pixels = 1, Bytes = 3;

  // No circuit is silent for this many clocks unless it has hung.
  localparam Patience = 100000;

  reg clk = 0, rst_n = 0, valid = 0, last, user;
  reg [8*Bytes-1:0] data;
  wire ready, result_valid, result_last, result_user;
  wire [7:0] result;
  integer file, i, sent = 0, received = 0, clock = -1, quiet = 0;

  `UNIT dut (
    .clk_i(clk), .rst_ni(rst_n),
    .s_axis_tvalid(valid), .s_axis_tready(ready), .s_axis_tdata(data), .s_axis_tlast(last), .s_axis_tuser(user),
    .m_axis_tvalid(result_valid), .m_axis_tready(1'b1), .m_axis_tdata(result),
    .m_axis_tlast(result_last), .m_axis_tuser(result_user)
  );

  always #5 clk = !clk;

  initial begin
    file = $fopen("pixels.bin", "rb");
    #20 rst_n = 1;
  end

  always @(posedge clk) if (rst_n) begin
    if (!valid || ready) begin
      valid <= sent < Pixels;
      for (i = 0; i < Bytes; i = i + 1) data[8*i +: 8] <= $fgetc(file);
      user <= sent == 0;
      sent = sent + 1;
      last <= sent % Width == 0;
    end

    quiet = result_valid ? 0 : quiet + 1;
    if (result_valid) begin
      $display("%0d %0d %0d %0d", result, result_last, result_user, clock);
      received = received + 1;
    end

    clock = clock + 1;
    if (received == Pixels || quiet == Patience) $finish;
  end
endmodule
